package waypost.hss.cx.client;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.auth.DigestAlgorithm;
import waypost.diameter.Avp;
import waypost.diameter.AvpType;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.Result;
import waypost.diameter.peer.DiameterClient;
import waypost.hss.AuthVector;
import waypost.hss.cx.Cx;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.sip.SipText;

/**
 * Fetches what a challenge needs, by MAR (TS 29.228 6.3). It never asks for {@code Digest-MD5}, to which
 * PyHSS would answer with the SIM's key.
 */
final class Vectors {
    private static final int RAND_BYTES = 16;
    private static final int AUTN_BYTES = 16;
    private static final int KEY_BYTES = 16;
    private static final int AUTS_BYTES = 14;
    private static final HexFormat HEX = HexFormat.of();

    private final CxChannel hss;
    private final PublicId id;
    private final String userName;
    private final String server;

    /** The one hash that Cx carries: MD5, for the user name that was asked for. */
    private static final class Hash implements AuthVector.Digest {
        private final String userName;
        private final String realm;
        private final String ha1;

        Hash(String userName, String realm, String ha1) {
            this.userName = userName;
            this.realm = realm;
            this.ha1 = ha1;
        }

        @Override
        public String realm() {
            return realm;
        }

        @Override
        public boolean has(String algorithm) {
            return DigestAlgorithm.MD5.token().equalsIgnoreCase(algorithm);
        }

        @Override
        public @Nullable String ha1(String name, String algorithm) {
            return name.equals(userName) && has(algorithm) ? ha1 : null;
        }
    }

    Vectors(CxChannel hss, PublicId id, String userName, String server) {
        this.hss = hss;
        this.id = id;
        this.userName = userName;
        this.server = server;
    }

    /** Asks for one scheme and, if the HSS has not got that for the user, for another. It may answer with either kind. */
    CompletableFuture<AuthVector> fetch(String scheme) {
        return ask(Cx.SIP_AUTHENTICATION_SCHEME.of(scheme))
                .thenCompose(answer -> answer.result().equals(Cx.AUTH_SCHEME_NOT_SUPPORTED)
                        ? ask(Cx.SIP_AUTHENTICATION_SCHEME.of(scheme.equals(Cx.AKA) ? Cx.SIP_DIGEST : Cx.AKA))
                        : CompletableFuture.completedFuture(answer))
                .thenApply(CxChannel.reading(this::read));
    }

    /** Open5GS reads AUTS without checking its length, so that is checked here. */
    CompletableFuture<AuthVector> resynchronise(AuthVector.Resync resync) {
        byte[] nonce = decoded(resync.nonce());
        byte[] auts = decoded(resync.auts());
        if (nonce.length < RAND_BYTES || auts.length != AUTS_BYTES) {
            return CompletableFuture.failedFuture(new Refusal(
                    403,
                    "wrong-sim-keys",
                    "The SIM's request to resynchronise is not " + AUTS_BYTES + " bytes in Base64."));
        }
        byte[] both = ByteBuffer.allocate(RAND_BYTES + AUTS_BYTES)
                .put(nonce, 0, RAND_BYTES)
                .put(auts)
                .array();
        return ask(Cx.SIP_AUTHENTICATION_SCHEME.of(Cx.AKA), Cx.SIP_AUTHORIZATION.of(both))
                .thenApply(CxChannel.reading(answer -> {
                    if (answer.result().equals(Cx.AUTH_SCHEME_NOT_SUPPORTED)
                            || answer.result().equals(Result.AUTHENTICATION_REJECTED)) {
                        throw HssRefusals.refusal(
                                403,
                                "wrong-sim-keys",
                                answer,
                                "cannot verify the SIM's request to resynchronise",
                                "K or OPc of " + SipText.excerpt(userName) + " there is not the SIM's.");
                    }
                    return read(answer);
                }));
    }

    private CompletableFuture<DiameterClient.Answer> ask(Avp... item) {
        return hss.send(
                Cx.MULTIMEDIA_AUTH,
                id.text(),
                List.of(
                        Base.USER_NAME.of(userName),
                        Cx.PUBLIC_IDENTITY.of(id.text()),
                        Cx.SIP_AUTH_DATA_ITEM.of(item),
                        Cx.SIP_NUMBER_AUTH_ITEMS.of(1),
                        Cx.SERVER_NAME.of(server)));
    }

    private AuthVector read(DiameterClient.Answer answer) {
        if (!answer.result().isSuccess()) {
            throw HssRefusals.of(answer, userName, id);
        }
        Avps item = answer.avps().require(Cx.SIP_AUTH_DATA_ITEM).members();
        Avp scheme = item.require(Cx.SIP_AUTHENTICATION_SCHEME);
        if (scheme.text().equalsIgnoreCase(Cx.SIP_DIGEST)) {
            return digest(item.require(Cx.SIP_DIGEST_AUTHENTICATE).members());
        }
        if (!scheme.text().equalsIgnoreCase(Cx.AKA)) {
            throw scheme.invalid("Its scheme is " + SipText.excerpt(scheme.text()) + ", which was not asked for.");
        }
        return new AuthVector.Aka(
                Base64.getEncoder()
                        .encodeToString(
                                sized(item, Cx.SIP_AUTHENTICATE, RAND_BYTES + AUTN_BYTES, RAND_BYTES + AUTN_BYTES)),
                HEX.formatHex(sized(item, Cx.SIP_AUTHORIZATION, 4, 16)),
                HEX.formatHex(sized(item, Cx.CONFIDENTIALITY_KEY, KEY_BYTES, KEY_BYTES)),
                HEX.formatHex(sized(item, Cx.INTEGRITY_KEY, KEY_BYTES, KEY_BYTES)),
                null);
    }

    private AuthVector digest(Avps given) {
        Avp realm = given.require(Cx.DIGEST_REALM);
        Avp ha1 = given.require(Cx.DIGEST_HA1);
        if (realm.text().chars().anyMatch(c -> c < ' ' || c == '"' || c == '\\')) {
            throw realm.invalid("Digest-Realm cannot stand in a challenge.");
        }
        if (ha1.bytes().length != 32 || !ha1.text().chars().allMatch(HexFormat::isHexDigit)) {
            throw ha1.invalid("Digest-HA1 is not 32 hex digits.");
        }
        return new Hash(userName, realm.text(), ha1.text().toLowerCase(Locale.ROOT));
    }

    private static byte[] sized(Avps item, AvpType type, int least, int most) {
        Avp avp = item.require(type);
        if (avp.bytes().length < least || avp.bytes().length > most) {
            throw avp.invalid(type.name() + " cannot have " + avp.bytes().length + " bytes.");
        }
        return avp.bytes();
    }

    private static byte[] decoded(String base64) {
        try {
            return Base64.getDecoder().decode(base64);
        } catch (IllegalArgumentException e) {
            return new byte[0];
        }
    }
}

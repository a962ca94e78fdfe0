package waypost.hss.cx.server;

import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import waypost.auth.DigestAlgorithm;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.DiameterFault;
import waypost.diameter.Result;
import waypost.diameter.peer.IncomingRequest;
import waypost.diameter.peer.RequestHandler;
import waypost.hss.AuthVector;
import waypost.hss.UserProfile;
import waypost.hss.cx.Cx;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.sip.SipText;

/**
 * Answers a MAR with one AKA vector or a password's hash (TS 29.228 6.3.1).
 *
 * @param pending takes the S-CSCF that is authenticating each user
 */
record MultimediaAuth(Users users, Map<String, String> pending) implements RequestHandler {
    private static final int RAND_BYTES = 16;
    private static final int RESYNC_BYTES = 30;
    private static final String MD5 = DigestAlgorithm.MD5.token();

    @Override
    public CompletableFuture<List<Avp>> answer(IncomingRequest request) {
        Avps avps = request.avps();
        String server = Users.serverIn(avps);
        Avps asked = avps.require(Cx.SIP_AUTH_DATA_ITEM).members();
        String scheme = asked.require(Cx.SIP_AUTHENTICATION_SCHEME).text();
        return users.admit(avps).thenCompose(location -> {
            UserProfile user = location.user();
            return vector(user, scheme, asked).thenApply(vector -> {
                pending.put(user.subscription().privateId(), server);
                // Kamailio needs both identities repeated, and the count.
                return List.of(
                        Result.SUCCESS.avp(),
                        avps.require(Base.USER_NAME),
                        avps.require(Cx.PUBLIC_IDENTITY),
                        Cx.SIP_NUMBER_AUTH_ITEMS.of(1),
                        item(vector, avps.text(Base.USER_NAME), user));
            });
        });
    }

    /** Kamailio may be set to ask for Digest-MD5 whenever a phone names no algorithm. It takes either scheme in return. */
    private CompletableFuture<AuthVector> vector(UserProfile user, String scheme, Avps asked) {
        PublicId id = user.identity().id();
        Supplier<CompletableFuture<AuthVector>> preferringSim = () -> users.hss()
                .vector(
                        id,
                        null,
                        asked.find(Cx.SIP_AUTHORIZATION)
                                .map(MultimediaAuth::resync)
                                .orElse(null));
        Supplier<CompletableFuture<AuthVector>> refusal =
                () -> CompletableFuture.failedFuture(unsupported(user, scheme));
        return switch (scheme.toLowerCase(Locale.ROOT)) {
            case "unknown" -> preferringSim.get();
            case "digest-akav1-md5" ->
                preferringSim
                        .get()
                        .thenCompose(vector -> vector instanceof AuthVector.Aka
                                ? CompletableFuture.completedFuture(vector)
                                : refusal.get());
            case "sip digest" -> passwordOr(id, refusal);
            case "digest-md5", "digest" -> passwordOr(id, preferringSim);
            default -> refusal.get();
        };
    }

    private CompletableFuture<AuthVector> passwordOr(PublicId id, Supplier<CompletableFuture<AuthVector>> otherwise) {
        return users.hss()
                .digest(id)
                .thenCompose(hashes -> hashes.map(CompletableFuture::<AuthVector>completedFuture)
                        .orElseGet(otherwise));
    }

    private static AuthVector.Resync resync(Avp randAndAuts) {
        byte[] both = randAndAuts.bytes();
        if (both.length != RESYNC_BYTES) {
            throw randAndAuts.invalid("SIP-Authorization must be RAND and AUTS, " + RESYNC_BYTES + " bytes in all.");
        }
        Base64.Encoder base64 = Base64.getEncoder();
        // The nonce is RAND and AUTN, of which only RAND counts.
        return new AuthVector.Resync(
                base64.encodeToString(Arrays.copyOf(both, 2 * RAND_BYTES)),
                base64.encodeToString(Arrays.copyOfRange(both, RAND_BYTES, RESYNC_BYTES)));
    }

    private static Avp item(AuthVector vector, String userName, UserProfile user) {
        if (vector instanceof AuthVector.Aka aka) {
            HexFormat hex = HexFormat.of();
            return Cx.SIP_AUTH_DATA_ITEM.of(
                    Cx.SIP_ITEM_NUMBER.of(1),
                    Cx.SIP_AUTHENTICATION_SCHEME.of(Cx.AKA),
                    Cx.SIP_AUTHENTICATE.of(Base64.getDecoder().decode(aka.nonce())),
                    Cx.SIP_AUTHORIZATION.of(hex.parseHex(aka.xres())),
                    Cx.CONFIDENTIALITY_KEY.of(hex.parseHex(aka.ck())),
                    Cx.INTEGRITY_KEY.of(hex.parseHex(aka.ik())));
        }
        AuthVector.Digest digest = (AuthVector.Digest) vector;
        String ha1 = Optional.ofNullable(digest.ha1(userName, MD5))
                .orElseGet(() ->
                        Objects.requireNonNull(digest.ha1(user.subscription().privateId(), MD5)));
        return Cx.SIP_AUTH_DATA_ITEM.of(
                Cx.SIP_ITEM_NUMBER.of(1),
                Cx.SIP_AUTHENTICATION_SCHEME.of(Cx.SIP_DIGEST),
                Cx.SIP_DIGEST_AUTHENTICATE.of(
                        Cx.DIGEST_REALM.of(digest.realm()),
                        Cx.DIGEST_ALGORITHM.of(MD5),
                        Cx.DIGEST_QOP.of("auth"),
                        Cx.DIGEST_HA1.of(ha1)));
    }

    private static DiameterFault unsupported(UserProfile user, String scheme) {
        String privateId = user.subscription().privateId();
        return new DiameterFault(
                Cx.AUTH_SCHEME_NOT_SUPPORTED,
                Cause.of(
                                "scheme-not-supported",
                                privateId + " has no secret for the scheme " + SipText.excerpt(scheme) + ".")
                        .fixAt(Cause.Place.SUBSCRIBER, privateId));
    }
}

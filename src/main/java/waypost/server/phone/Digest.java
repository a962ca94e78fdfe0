package waypost.server.phone;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Objects;
import waypost.sip.Params;
import waypost.sip.SipText;
import waypost.sip.Tokens;

/** The client's side of digest authentication (RFC 7616), written apart from the server's so that each checks the other. */
public final class Digest {
    private Digest() {}

    /** The parameters of a WWW-Authenticate value. */
    public static Params challenge(String header) {
        return Params.parse(header.substring(header.indexOf(' ') + 1), ',');
    }

    /** The Authorization value that answers a challenge, for the {@code count}th time. */
    public static String answer(
            Params challenge, String username, byte[] password, String method, String uri, int count) {
        String algorithm = Objects.requireNonNullElse(challenge.get("algorithm"), "MD5");
        String hash = algorithm.endsWith("MD5") ? "MD5" : algorithm;
        String realm = Objects.requireNonNullElse(challenge.get("realm"), "");
        String nonce = Objects.requireNonNullElse(challenge.get("nonce"), "");
        String header = "Digest username=" + SipText.quote(username) + ", realm=" + SipText.quote(realm) + ", nonce="
                + SipText.quote(nonce) + ", uri=" + SipText.quote(uri) + ", algorithm=" + algorithm;
        String protection = "";
        if (challenge.has("qop")) {
            String nonceCount = HexFormat.of().toHexDigits(count);
            String clientNonce = Tokens.hex(8);
            protection = nonceCount + ":" + clientNonce + ":auth:";
            header += ", qop=auth, nc=" + nonceCount + ", cnonce=" + SipText.quote(clientNonce);
        }
        String opaque = challenge.get("opaque");
        if (opaque != null) {
            header += ", opaque=" + SipText.quote(opaque);
        }
        String secret = hex(hash, username + ":" + realm + ":", password);
        String target = hex(hash, method + ":" + uri);
        return header + ", response=" + SipText.quote(hex(hash, secret + ":" + nonce + ":" + protection + target));
    }

    private static String hex(String algorithm, String text, byte... suffix) {
        try {
            MessageDigest digest = MessageDigest.getInstance(algorithm);
            digest.update(text.getBytes(UTF_8));
            return HexFormat.of().formatHex(digest.digest(suffix));
        } catch (NoSuchAlgorithmException e) {
            throw new UnexpectedFlow("A phone was challenged with the unknown algorithm " + algorithm);
        }
    }
}

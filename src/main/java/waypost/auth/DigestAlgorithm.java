package waypost.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The digest algorithms that Waypost speaks. */
public enum DigestAlgorithm {
    MD5("MD5", "MD5"),
    SHA_256("SHA-256", "SHA-256"),
    /** MD5, with the RES of AKA as the password (RFC 3310). */
    AKA_V1_MD5("AKAv1-MD5", "MD5");

    private static final List<DigestAlgorithm> ALL = List.of(values());

    private final String token;
    private final String hashName;

    DigestAlgorithm(String token, String hashName) {
        this.token = token;
        this.hashName = hashName;
    }

    public static @Nullable DigestAlgorithm named(String token) {
        for (DigestAlgorithm algorithm : ALL) {
            if (algorithm.token.equalsIgnoreCase(token)) {
                return algorithm;
            }
        }
        return null;
    }

    /** The name as the {@code algorithm} parameter spells it. */
    public String token() {
        return token;
    }

    /** The hash that a server stores in place of a password, in lower-case hex. */
    public String ha1(String username, String realm, String password) {
        return ha1(username, realm, password.getBytes(UTF_8));
    }

    public String ha1(String username, String realm, byte[] password) {
        MessageDigest digest = newDigest();
        digest.update((username + ":" + realm + ":").getBytes(UTF_8));
        return HexFormat.of().formatHex(digest.digest(password));
    }

    String hash(String text) {
        return hash(text.getBytes(UTF_8));
    }

    String hash(byte[] bytes) {
        return HexFormat.of().formatHex(newDigest().digest(bytes));
    }

    private MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance(hashName);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This Java runtime has no " + hashName, e);
        }
    }
}

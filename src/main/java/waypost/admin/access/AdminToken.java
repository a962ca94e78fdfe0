package waypost.admin.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;

/** The secret that opens the API. */
public final class AdminToken {
    private final byte[] token;

    public AdminToken(String token) {
        this.token = token.getBytes(UTF_8);
    }

    public boolean matches(String claimed) {
        return MessageDigest.isEqual(claimed.getBytes(UTF_8), token);
    }
}

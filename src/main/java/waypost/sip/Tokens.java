package waypost.sip;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.HexFormat;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Unguessable tags, branches and Call-IDs (RFC 3261 19.3). They come from an AES-CTR stream under a random key, which
 * costs a small part of a {@link SecureRandom} call each.
 */
public final class Tokens {
    private static final int BLOCK_BYTES = 16;
    private static final ThreadLocal<Tokens> STREAM = ThreadLocal.withInitial(Tokens::new);

    private final Cipher cipher;
    private ByteBuffer ready = ByteBuffer.allocate(0);

    private Tokens() {
        byte[] key = new byte[BLOCK_BYTES];
        new SecureRandom().nextBytes(key);
        try {
            cipher = Cipher.getInstance("AES/CTR/NoPadding");
            cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(new byte[BLOCK_BYTES]));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime has no AES", e);
        }
    }

    public static String tag() {
        return hex(6);
    }

    public static String branch() {
        return "z9hG4bK" + hex(9);
    }

    /** A Call-ID that names no host. */
    public static String callId() {
        return hex(16);
    }

    public static String hex(int byteCount) {
        return HexFormat.of().formatHex(bytes(byteCount));
    }

    public static byte[] bytes(int count) {
        Tokens stream = STREAM.get();
        if (stream.ready.remaining() < count) {
            stream.ready = ByteBuffer.wrap(stream.cipher.update(new byte[Math.max(count, 1024) + BLOCK_BYTES]));
        }
        byte[] drawn = new byte[count];
        stream.ready.get(drawn);
        return drawn;
    }
}

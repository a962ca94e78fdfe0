package waypost.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * Deterministic authenticated encryption, as SIV (RFC 5297) builds it: 96 bits of HMAC-SHA-256 over scope and text are
 * both the tag and the AES-CTR counter. The same text always gives the same token, so any node of the network, before
 * or after a restart, turns a Call-ID into the same other one. Tokens are base64url. Use it on one thread.
 */
public class SivCipher {
    /** The index of the key that new tokens are made with. */
    public static final int NEWEST = 0;

    private static final int TAG_BYTES = 12;
    private static final int BLOCK_BYTES = 16;
    private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

    /** A token's text, and the index of the key that opened it. */
    public record Opened(String text, int key) {}

    private record Key(Mac mac, Cipher cipher, SecretKeySpec secret) {}

    private final List<Key> keys = new ArrayList<>();

    /** Each purpose gets keys of its own. */
    public SivCipher(KeyRing ring, String purpose) {
        List<byte[]> signing = ring.derive(purpose + " authentication");
        List<byte[]> hiding = ring.derive(purpose + " encryption");
        try {
            for (int i = 0; i < signing.size(); i++) {
                Mac mac = Mac.getInstance("HmacSHA256");
                mac.init(new SecretKeySpec(signing.get(i), mac.getAlgorithm()));
                keys.add(
                        new Key(mac, Cipher.getInstance("AES/CTR/NoPadding"), new SecretKeySpec(hiding.get(i), "AES")));
            }
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime lacks AES or HMAC-SHA-256", e);
        }
    }

    /** Makes a token that is good for a scope, which is authenticated but not carried. */
    public String seal(String text, String scope) {
        return seal(text, scope, NEWEST);
    }

    public String seal(String text, String scope, int keyIndex) {
        Key key = keys.get(keyIndex);
        byte[] plain = text.getBytes(UTF_8);
        byte[] tag = tag(key, scope, plain);
        return BASE64.encodeToString(ByteBuffer.allocate(TAG_BYTES + plain.length)
                .put(tag)
                .put(crypt(key, tag, plain, 0))
                .array());
    }

    /** Null unless the token is, to the letter, one that was sealed for this scope. */
    public @Nullable Opened open(String token, String scope) {
        byte[] sealed = decode(token);
        if (sealed.length < TAG_BYTES) {
            return null;
        }
        byte[] tag = Arrays.copyOf(sealed, TAG_BYTES);
        for (int i = 0; i < keys.size(); i++) {
            byte[] plain = crypt(keys.get(i), tag, sealed, TAG_BYTES);
            if (MessageDigest.isEqual(tag, tag(keys.get(i), scope, plain))) {
                return new Opened(new String(plain, UTF_8), i);
            }
        }
        return null;
    }

    private static byte[] decode(String token) {
        try {
            byte[] decoded = Base64.getUrlDecoder().decode(token);
            // The last letter has spare bits, which the decoder ignores.
            return BASE64.encodeToString(decoded).equals(token) ? decoded : new byte[0];
        } catch (IllegalArgumentException notBase64) {
            return new byte[0];
        }
    }

    private static byte[] tag(Key key, String scope, byte[] plain) {
        key.mac().update((scope.length() + ":" + scope).getBytes(UTF_8));
        return Arrays.copyOf(key.mac().doFinal(plain), TAG_BYTES);
    }

    private static byte[] crypt(Key key, byte[] tag, byte[] input, int offset) {
        try {
            key.cipher().init(Cipher.ENCRYPT_MODE, key.secret(), new IvParameterSpec(Arrays.copyOf(tag, BLOCK_BYTES)));
            return key.cipher().doFinal(input, offset, input.length - offset);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("AES-CTR failed", e);
        }
    }
}

package waypost.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Signs text with 96 bits of HMAC-SHA-256, in characters that are legal in any URI or header parameter. */
public final class Signer {
    private static final String ALGORITHM = "HmacSHA256";
    private static final int SIGNATURE_BYTES = 12;
    private static final int SIGNATURE_LENGTH = 16;

    private final List<Mac> macs;

    Signer(List<byte[]> keys) {
        macs = keys.stream().map(Signer::hmac).toList();
    }

    static Mac hmac(byte[] key) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key, ALGORITHM));
            return mac;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime has no " + ALGORITHM, e);
        }
    }

    /**
     * The state followed by its signature. The state stays readable.
     *
     * @param binding what the token is good for, such as a Call-ID: signed, but not carried
     */
    public String seal(String state, String binding) {
        return state + new String(signature(macs.get(0), state, binding), UTF_8);
    }

    /** The state that was sealed with this binding, or null for anything else. */
    public @Nullable String open(@Nullable String token, String binding) {
        if (token == null || token.length() < SIGNATURE_LENGTH) {
            return null;
        }
        String state = token.substring(0, token.length() - SIGNATURE_LENGTH);
        byte[] claimed = token.substring(state.length()).getBytes(UTF_8);
        for (Mac mac : macs) {
            if (MessageDigest.isEqual(claimed, signature(mac, state, binding))) {
                return state;
            }
        }
        return null;
    }

    private synchronized byte[] signature(Mac mac, String state, String binding) {
        mac.update(Integer.toString(state.length()).getBytes(UTF_8));
        mac.update((byte) ':');
        mac.update(state.getBytes(UTF_8));
        return Base64.getUrlEncoder().encode(Arrays.copyOf(mac.doFinal(binding.getBytes(UTF_8)), SIGNATURE_BYTES));
    }
}

package waypost.gruu;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import waypost.identity.Escapes;
import waypost.keys.KeyRing;
import waypost.sip.Tokens;
import waypost.sip.Uri;

/** Makes and reads GRUUs. A temporary one is its user's identity, encrypted, so no node keeps a table of them. */
public final class Gruus {
    /**
     * What a temporary GRUU hides.
     *
     * @param mark names the registration that it is good for
     */
    public record Hidden(Uri identity, String mark) {}

    private static final String PARAM = "gr";
    private static final String PREFIX = "tgruu.";
    private static final String UNESCAPED = "-_.!~*'()[]/:&+$";
    private static final int IV_BYTES = 12;
    private static final int TAG_BITS = 96;

    private final List<SecretKeySpec> keys;

    public Gruus(KeyRing ring) {
        keys = ring.derive("gruu").stream()
                .map(key -> new SecretKeySpec(key, "AES"))
                .toList();
    }

    public static boolean isGruu(Uri uri) {
        return uri.params().has(PARAM);
    }

    /** The public GRUU of a device, from its instance id without the angle brackets. */
    public static Uri publicFor(Uri identity, String instance) {
        StringBuilder escaped = new StringBuilder();
        for (byte octet : instance.getBytes(UTF_8)) {
            if (octet > 0 && (Character.isLetterOrDigit(octet) || UNESCAPED.indexOf(octet) >= 0)) {
                escaped.append((char) octet);
            } else {
                escaped.append('%').append(HexFormat.of().withUpperCase().toHexDigits(octet));
            }
        }
        return identity.withParam(PARAM, escaped.toString());
    }

    /** Whether a URI is a public GRUU of this instance, however it is escaped. */
    public static boolean names(Uri uri, String instance) {
        String given = uri.param(PARAM);
        return given != null && !instance.isEmpty() && Escapes.decode(given).equalsIgnoreCase(instance);
    }

    /** A new temporary GRUU. No two can be linked by looking at them. */
    public Uri temporaryFor(Uri identity, String mark) {
        byte[] iv = Tokens.bytes(IV_BYTES);
        try {
            byte[] sealed =
                    cipher(Cipher.ENCRYPT_MODE, keys.get(0), iv).doFinal((mark + " " + identity).getBytes(UTF_8));
            byte[] token = ByteBuffer.allocate(iv.length + sealed.length)
                    .put(iv)
                    .put(sealed)
                    .array();
            return Uri.sip(PREFIX + Base64.getUrlEncoder().withoutPadding().encodeToString(token), identity.hostPort())
                    .withParam(PARAM, null);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime has no AES-GCM", e);
        }
    }

    /** Null unless the URI is a temporary GRUU of this network. */
    public @Nullable Hidden open(Uri uri) {
        if (!uri.user().startsWith(PREFIX) || !isGruu(uri)) {
            return null;
        }
        return keys.stream()
                .flatMap(key -> decrypt(uri.user().substring(PREFIX.length()), key).stream())
                .map(plain -> plain.split(" ", 2))
                .map(parts -> new Hidden(Uri.parse(parts[1]), parts[0]))
                .findFirst()
                .orElse(null);
    }

    /** The identity that a URI stands for: itself, unless it is a temporary GRUU. */
    public Uri identityOf(Uri uri) {
        Hidden hidden = open(uri);
        return hidden == null ? uri : hidden.identity();
    }

    private static Optional<String> decrypt(String text, SecretKeySpec key) {
        try {
            byte[] token = Base64.getUrlDecoder().decode(text);
            if (token.length <= IV_BYTES + TAG_BITS / Byte.SIZE) {
                return Optional.empty();
            }
            Cipher cipher = cipher(Cipher.DECRYPT_MODE, key, Arrays.copyOf(token, IV_BYTES));
            return Optional.of(new String(cipher.doFinal(token, IV_BYTES, token.length - IV_BYTES), UTF_8));
        } catch (GeneralSecurityException | IllegalArgumentException notOurs) {
            return Optional.empty();
        }
    }

    private static Cipher cipher(int mode, SecretKeySpec key, byte[] iv) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, iv));
        return cipher;
    }
}

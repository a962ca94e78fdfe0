package waypost.mmtel.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import waypost.keys.KeyRing;
import waypost.keys.Signer;
import waypost.sip.HostPort;
import waypost.sip.Uri;

/** Stands in for a hidden caller's Contact. The alias holds the caller, encrypted, so their call outlives a restart. */
final class ContactAliases {
    private static final int TAG_BITS = 128;

    /** @param address the caller's own From */
    record Caller(Uri address, Uri contact) {}

    private final List<SecretKeySpec> keys;
    private final Signer nonces;
    private final int nonceLength;

    ContactAliases(KeyRing ring) {
        keys = ring.derive("mmtel-alias").stream()
                .map(key -> new SecretKeySpec(key, "AES"))
                .toList();
        nonces = ring.signer("mmtel-alias-nonce");
        nonceLength = nonces.seal("", "").length();
    }

    /** The nonce is a MAC of the content, so the alias stays the same within a call, and links no two calls. */
    Uri aliasOf(Caller caller, String callId) {
        String content = caller.address() + " " + caller.contact();
        String nonce = nonces.seal("", callId + " " + content);
        try {
            byte[] sealed =
                    cipher(Cipher.ENCRYPT_MODE, keys.get(0), nonce, callId).doFinal(content.getBytes(UTF_8));
            HostPort place =
                    caller.contact().isSip() ? caller.contact().hostPort() : IdentityRestriction.ANONYMOUS.hostPort();
            return Uri.sip(nonce + Base64.getUrlEncoder().withoutPadding().encodeToString(sealed), place);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime has no AES-GCM", e);
        }
    }

    /** Null for anything but an alias of this call. */
    @Nullable
    Caller open(Uri alias, String callId) {
        return keys.stream()
                .flatMap(key -> open(alias.user(), key, callId).stream())
                .findFirst()
                .orElse(null);
    }

    private Optional<Caller> open(String token, SecretKeySpec key, String callId) {
        if (token.length() <= nonceLength + TAG_BITS / 6) {
            return Optional.empty();
        }
        try {
            byte[] content = cipher(Cipher.DECRYPT_MODE, key, token.substring(0, nonceLength), callId)
                    .doFinal(Base64.getUrlDecoder().decode(token.substring(nonceLength)));
            String[] uris = new String(content, UTF_8).split(" ", 2);
            return Optional.of(new Caller(Uri.parse(uris[0]), Uri.parse(uris[1])));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static Cipher cipher(int mode, SecretKeySpec key, String nonce, String callId)
            throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, nonce.getBytes(UTF_8)));
        cipher.updateAAD(callId.getBytes(UTF_8));
        return cipher;
    }
}

package waypost.hss.aka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import waypost.keys.KeyRing;

/** Encrypts SIM keys with AES-GCM, bound to their subscriber. The first secret of the ring seals, and any opens. */
public final class SimVault {
    private static final int MARK_BYTES = 4;
    private static final int NONCE_BYTES = 12;
    private static final int HEAD_BYTES = MARK_BYTES + NONCE_BYTES;
    private static final int TAG_BITS = 128;

    private final List<SecretKeySpec> keys;
    /** Says which secret sealed a value, so that start-up finds those to seal again without opening any. */
    private final List<byte[]> marks;

    private final SecureRandom random = new SecureRandom();

    public SimVault(KeyRing ring) {
        keys = ring.derive("sim-keys").stream()
                .map(key -> new SecretKeySpec(key, "AES"))
                .toList();
        marks = ring.derive("sim-keys-mark");
    }

    public byte[] seal(Sim sim, String privateId) {
        byte[] head = new byte[HEAD_BYTES];
        random.nextBytes(head);
        System.arraycopy(marks.get(0), 0, head, 0, MARK_BYTES);
        try {
            byte[] body = cipher(Cipher.ENCRYPT_MODE, 0, head, privateId).doFinal(sim.toBytes());
            return ByteBuffer.allocate(HEAD_BYTES + body.length)
                    .put(head)
                    .put(body)
                    .array();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime has no AES-GCM", e);
        }
    }

    /** Empty if no secret of the ring sealed it for this subscriber. */
    public Optional<Sim> open(byte[] sealed, String privateId) {
        int secret = secretOf(sealed);
        if (secret < 0) {
            return Optional.empty();
        }
        try {
            return Optional.of(Sim.fromBytes(cipher(Cipher.DECRYPT_MODE, secret, sealed, privateId)
                    .doFinal(sealed, HEAD_BYTES, sealed.length - HEAD_BYTES)));
        } catch (GeneralSecurityException e) {
            return Optional.empty();
        }
    }

    public boolean isSealedWithNewest(byte[] sealed) {
        return secretOf(sealed) == 0;
    }

    private int secretOf(byte[] sealed) {
        for (int i = 0; i < marks.size() && sealed.length > HEAD_BYTES; i++) {
            if (Arrays.equals(marks.get(i), 0, MARK_BYTES, sealed, 0, MARK_BYTES)) {
                return i;
            }
        }
        return -1;
    }

    private Cipher cipher(int mode, int secret, byte[] head, String privateId) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, keys.get(secret), new GCMParameterSpec(TAG_BITS, head, MARK_BYTES, NONCE_BYTES));
        cipher.updateAAD(privateId.getBytes(UTF_8));
        return cipher;
    }
}

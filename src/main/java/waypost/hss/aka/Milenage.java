package waypost.hss.aka;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

/** The functions of TS 35.206 4.1, with the standard rotations and constants. For one thread at a time. */
public final class Milenage {
    private static final int BLOCK = 16;
    private static final int HALF = 8;
    private static final int AK_BYTES = 6;

    private final Cipher cipher;
    private final byte[] opc;

    public Milenage(byte[] k, byte[] opc) {
        this.cipher = aes(k);
        this.opc = opc.clone();
    }

    /** OPc, from the operator's OP. */
    public static byte[] opc(byte[] k, byte[] op) {
        return xor(aes(k).update(op), op);
    }

    /** MAC-A, by which the SIM knows the network. */
    public byte[] f1(byte[] rand, byte[] sqn, byte[] amf) {
        return Arrays.copyOf(out1(rand, sqn, amf), HALF);
    }

    /** MAC-S, which signs a resynchronisation. */
    public byte[] f1Star(byte[] rand, byte[] sqn, byte[] amf) {
        return Arrays.copyOfRange(out1(rand, sqn, amf), HALF, BLOCK);
    }

    /** RES. */
    public byte[] f2(byte[] rand) {
        return Arrays.copyOfRange(out(rand, 0, 1), HALF, BLOCK);
    }

    /** CK. */
    public byte[] f3(byte[] rand) {
        return out(rand, 4, 2);
    }

    /** IK. */
    public byte[] f4(byte[] rand) {
        return out(rand, 8, 4);
    }

    /** AK, which hides SQN in a challenge. */
    public byte[] f5(byte[] rand) {
        return Arrays.copyOf(out(rand, 0, 1), AK_BYTES);
    }

    /** The AK that hides SQN in a resynchronisation. */
    public byte[] f5Star(byte[] rand) {
        return Arrays.copyOf(out(rand, 12, 8), AK_BYTES);
    }

    static byte[] xor(byte[] left, byte[] right) {
        byte[] result = new byte[left.length];
        for (int i = 0; i < result.length; i++) {
            result[i] = (byte) (left[i] ^ right[i]);
        }
        return result;
    }

    private byte[] out1(byte[] rand, byte[] sqn, byte[] amf) {
        byte[] input =
                ByteBuffer.allocate(BLOCK).put(sqn).put(amf).put(sqn).put(amf).array();
        return xor(cipher.update(xor(temp(rand), rotate(xor(input, opc), HALF))), opc);
    }

    private byte[] out(byte[] rand, int rotatedBytes, int constant) {
        byte[] input = rotate(xor(temp(rand), opc), rotatedBytes);
        input[BLOCK - 1] ^= (byte) constant;
        return xor(cipher.update(input), opc);
    }

    private byte[] temp(byte[] rand) {
        return cipher.update(xor(rand, opc));
    }

    private static byte[] rotate(byte[] block, int bytes) {
        return ByteBuffer.allocate(BLOCK)
                .put(block, bytes, BLOCK - bytes)
                .put(block, 0, bytes)
                .array();
    }

    @SuppressWarnings("InsecureCryptoUsage") // Milenage is defined on single AES blocks.
    private static Cipher aes(byte[] key) {
        try {
            Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
            cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"));
            return cipher;
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException("K is not an AES key", e);
        }
    }
}

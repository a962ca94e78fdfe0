package waypost.hss.aka;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.OptionalLong;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;

/** The network's copy of one SIM's secrets. */
public final class Sim {
    /** The largest sequence number: it has 48 bits. */
    public static final long LAST_SQN = (1L << 48) - 1;

    private static final int KEY_BYTES = 16;
    private static final int SQN_BYTES = 6;
    private static final int AUTS_BYTES = 14;
    private static final HexFormat HEX = HexFormat.of();

    private final byte[] k;
    private final byte[] opc;
    private final byte[] amf;

    /** A challenge and what it yields: the nonce in base64, the rest in hex. */
    public record Vector(String nonce, String xres, String ck, String ik) {}

    public Sim(byte[] k, byte[] opc, byte[] amf) {
        this.k = k.clone();
        this.opc = opc.clone();
        this.amf = amf.clone();
    }

    /** The same for as long as K and OPc are, and no help in finding them. */
    public int fingerprint() {
        byte[] keys = ByteBuffer.allocate(2 * KEY_BYTES).put(k).put(opc).array();
        return UUID.nameUUIDFromBytes(keys).hashCode();
    }

    static Sim fromBytes(byte[] all) {
        return new Sim(
                Arrays.copyOf(all, KEY_BYTES),
                Arrays.copyOfRange(all, KEY_BYTES, 2 * KEY_BYTES),
                Arrays.copyOfRange(all, 2 * KEY_BYTES, all.length));
    }

    byte[] toBytes() {
        return ByteBuffer.allocate(2 * KEY_BYTES + amf.length)
                .put(k)
                .put(opc)
                .put(amf)
                .array();
    }

    public byte[] amf() {
        return amf.clone();
    }

    public Sim withAmf(byte[] changed) {
        return new Sim(k, opc, changed);
    }

    /** TS 33.102 6.3.2. */
    public Vector vector(long sqn, Random random) {
        Milenage milenage = new Milenage(k, opc);
        byte[] rand = new byte[KEY_BYTES];
        byte[] res;
        // Some clients keep RES in a C string, and would cut it at a zero byte.
        do {
            random.nextBytes(rand);
            res = milenage.f2(rand);
        } while (holdsZero(res));
        byte[] sequence =
                Arrays.copyOfRange(ByteBuffer.allocate(Long.BYTES).putLong(sqn).array(), 2, Long.BYTES);
        byte[] nonce = ByteBuffer.allocate(2 * KEY_BYTES)
                .put(rand)
                .put(Milenage.xor(sequence, milenage.f5(rand)))
                .put(amf)
                .put(milenage.f1(rand, sequence, amf))
                .array();
        return new Vector(
                Base64.getEncoder().encodeToString(nonce),
                HEX.formatHex(res),
                HEX.formatHex(milenage.f3(rand)),
                HEX.formatHex(milenage.f4(rand)));
    }

    /** The sequence number that the SIM reports in AUTS; empty unless this SIM signed it (TS 33.102 6.3.3). */
    public OptionalLong reportedSqn(String nonce, String auts) {
        byte[] challenge = decode(nonce);
        byte[] token = decode(auts);
        if (challenge.length < KEY_BYTES || token.length != AUTS_BYTES) {
            return OptionalLong.empty();
        }
        Milenage milenage = new Milenage(k, opc);
        byte[] rand = Arrays.copyOf(challenge, KEY_BYTES);
        byte[] sqn = Milenage.xor(Arrays.copyOf(token, SQN_BYTES), milenage.f5Star(rand));
        byte[] signature = milenage.f1Star(rand, sqn, new byte[2]);
        return MessageDigest.isEqual(signature, Arrays.copyOfRange(token, SQN_BYTES, AUTS_BYTES))
                ? OptionalLong.of(HexFormat.fromHexDigitsToLong(HEX.formatHex(sqn)))
                : OptionalLong.empty();
    }

    private static byte[] decode(String base64) {
        try {
            return Base64.getDecoder().decode(base64);
        } catch (IllegalArgumentException e) {
            return new byte[0];
        }
    }

    private static boolean holdsZero(byte[] bytes) {
        return IntStream.range(0, bytes.length).anyMatch(i -> bytes[i] == 0);
    }
}

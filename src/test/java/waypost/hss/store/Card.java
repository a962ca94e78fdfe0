package waypost.hss.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.stream.Stream;
import waypost.hss.AuthVector;
import waypost.hss.aka.Milenage;

/** The SIM's side of AKA, with the keys of the first test set of TS 35.208. */
public final class Card {
    public static final String K = "465b5ce8b199b49faa5f0a2ee238a6bc";
    public static final String OPC = "cd63cb71954a9f4e48a5994e37a02baf";
    public static final String OP = "cdc202d5123e20f62b6d676ac72cb318";

    private static final HexFormat HEX = HexFormat.of();

    private Card() {}

    /** Verifies a challenge as a SIM does, and returns its sequence number. */
    public static long accepts(AuthVector vector) {
        AuthVector.Aka aka = (AuthVector.Aka) vector;
        Milenage sim = new Milenage(HEX.parseHex(K), HEX.parseHex(OPC));
        byte[] nonce = Base64.getDecoder().decode(aka.nonce());
        byte[] rand = Arrays.copyOf(nonce, 16);
        long sqn = number(Arrays.copyOfRange(nonce, 16, 22)) ^ number(sim.f5(rand));
        assertThat(Arrays.copyOfRange(nonce, 24, 32))
                .isEqualTo(sim.f1(rand, bytes(sqn), Arrays.copyOfRange(nonce, 22, 24)));
        assertThat(Stream.of(sim.f2(rand), sim.f3(rand), sim.f4(rand)).map(HEX::formatHex))
                .containsExactly(aka.xres(), aka.ck(), aka.ik());
        return sqn;
    }

    static AuthVector.Resync reports(long sqn, AuthVector refused) {
        String nonce = ((AuthVector.Aka) refused).nonce();
        Milenage sim = new Milenage(HEX.parseHex(K), HEX.parseHex(OPC));
        byte[] rand = Arrays.copyOf(Base64.getDecoder().decode(nonce), 16);
        byte[] auts = ByteBuffer.allocate(14)
                .put(bytes(sqn ^ number(sim.f5Star(rand))))
                .put(sim.f1Star(rand, bytes(sqn), new byte[2]))
                .array();
        return new AuthVector.Resync(nonce, Base64.getEncoder().encodeToString(auts));
    }

    private static long number(byte[] bytes) {
        return HexFormat.fromHexDigitsToLong(HEX.formatHex(bytes));
    }

    private static byte[] bytes(long sqn) {
        return HEX.parseHex(HEX.toHexDigits(sqn, 12));
    }
}

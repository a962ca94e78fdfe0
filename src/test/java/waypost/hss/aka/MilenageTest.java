package waypost.hss.aka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Test sets 1 and 3 to 6 of TS 35.208. */
class MilenageTest {
    private static final HexFormat HEX = HexFormat.of();

    @ParameterizedTest
    @CsvSource({
        "465b5ce8b199b49faa5f0a2ee238a6bc,cdc202d5123e20f62b6d676ac72cb318,23553cbe9637a89d218ae64dae47bf35,ff9bb4d0b607,b9b9,"
                + "cd63cb71954a9f4e48a5994e37a02baf 4a9ffac354dfafb3 01cfaf9ec4e871e9 a54211d5e3ba50bf "
                + "b40ba9a3c58b2a05bbf0d987b21bf8cb f769bcd751044604127672711c6d3441 aa689c648370 451e8beca43b",
        "fec86ba6eb707ed08905757b1bb44b8f,dbc59adcb6f9a0ef735477b7fadf8374,9f7c8d021accf4db213ccff0c7f71a6a,9d0277595ffc,725c,"
                + "1006020f0a478bf6b699f15c062e42b3 9cabc3e99baf7281 95814ba2b3044324 8011c48c0c214ed2 "
                + "5dbdbb2954e8f3cde665b046179a5098 59a92d3b476a0443487055cf88b2307b 33484dc2136b deacdd848cc6",
        "9e5944aea94b81165c82fbf9f32db751,223014c5806694c007ca1eeef57f004f,ce83dbc54ac0274a157c17f80d017bd6,0b604a81eca8,9e09,"
                + "a64a507ae1a2a98bb88eb4210135dc87 74a58220cba84c49 ac2cc74a96871837 f365cd683cd92e96 "
                + "e203edb3971574f5a94b0d61b816345d 0c4524adeac041c4dd830d20854fc46b f0b9c08ad02e 6085a86c6f63",
        "4ab1deb05ca6ceb051fc98e77d026a84,2d16c5cd1fdf6b22383584e3bef2a8d8,74b0cd6031a1c8339b2b6ce2b8c4a186,e880a1b580b6,9f07,"
                + "dcf07cbd51855290b92a07a9891e523e 49e785dd12626ef2 9e85790336bb3fa2 5860fc1bce351e7e "
                + "7657766b373d1c2138f307e3de9242f9 1c42e960d89b8fa99f2744e0708ccb53 31e11a609118 fe2555e54aa9",
        "6c38a116ac280c454f59332ee35c8c4f,1ba00a1a7c6700ac8c3ff3e96ad08725,ee6466bc96202c5a557abbeff8babf63,414b98222181,4464,"
                + "3803ef5363b947c6aaa225e58fae3934 078adfb488241a57 80246b8d0186bcf1 16c8233f05a0ac28 "
                + "3f8c7587fe8e4b233af676aede30ba3b a7466cc1e6b2a1337d49d3b66e95d7b4 45b0f69ab06c 1f53cd2b1113"
    })
    void givesThePublishedFigures(String k, String op, String randHex, String sqnHex, String amfHex, String figures) {
        byte[] opc = Milenage.opc(HEX.parseHex(k), HEX.parseHex(op));
        byte[] rand = HEX.parseHex(randHex);
        byte[] sqn = HEX.parseHex(sqnHex);
        byte[] amf = HEX.parseHex(amfHex);
        Milenage m = new Milenage(HEX.parseHex(k), opc);
        assertThat(Stream.of(
                                opc,
                                m.f1(rand, sqn, amf),
                                m.f1Star(rand, sqn, amf),
                                m.f2(rand),
                                m.f3(rand),
                                m.f4(rand),
                                m.f5(rand),
                                m.f5Star(rand))
                        .map(HEX::formatHex))
                .containsExactly(figures.split(" "));
    }

    @Test
    void noResponseHoldsAZeroByte() {
        Sim sim = new Sim(new byte[16], new byte[16], new byte[2]);
        Random seeded = new Random(1);
        for (int i = 0; i < 1000; i++) {
            assertThat(HEX.parseHex(sim.vector(i, seeded).xres())).doesNotContain(0);
        }
    }
}

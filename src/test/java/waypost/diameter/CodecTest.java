package waypost.diameter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import waypost.net.Addresses;

class CodecTest {
    private static final Avp KEY = Echo.KEY.of("a-key-of-16-byte");

    private static DiameterMessage message(int flags, Avp... avps) {
        return new DiameterMessage(flags, 303, 16777216, 1, 2, new Avps(List.of(avps)));
    }

    private static TracedMessage traced(byte[] bytes) {
        return new TracedMessage(Echo.dictionary(), DiameterMessage.salvage(bytes), bytes, "");
    }

    @Test
    void writesTheLayoutOfTheRfc() {
        byte[] bytes = message(
                        0xc0,
                        Base.USER_NAME.of("abcde"),
                        Echo.BOX.of(Echo.COUNT.of(7)),
                        Base.HOST_IP_ADDRESS.of(Addresses.literal("10.0.0.1")))
                .encode();

        assertThat(HexFormat.of().formatHex(bytes))
                .isEqualTo("01000050" + "c000012f" + "01000000" + "00000001" + "00000002"
                        + "00000001" + "4000000d" + "6162636465000000"
                        + "00000264" + "c000001c" + "000028af" + "0000025f" + "c0000010" + "000028af" + "00000007"
                        + "00000101" + "4000000e" + "00010a0000010000");
        assertThat(DiameterMessage.decode(bytes).avps().group(Echo.BOX).number(Echo.COUNT, 0))
                .isEqualTo(7);
    }

    @Test
    void ofTwoResultsTheFailureCounts() {
        Result unknown = new Result(5001, Base.TGPP);
        Result first = new Result(2001, Base.TGPP);

        assertThat(message(0, Result.SUCCESS.avp(), unknown.avp()).result()).isEqualTo(unknown);
        assertThat(message(0, Result.UNABLE_TO_COMPLY.avp(), first.avp()).result())
                .isEqualTo(Result.UNABLE_TO_COMPLY);
        assertThat(message(0, Result.SUCCESS.avp(), first.avp()).result()).isEqualTo(first);
    }

    @Test
    void theTraceDecodesAMessageAndMasksItsKeys() {
        TracedMessage traced =
                traced(message(0, new Result(5001, Base.TGPP).avp(), Echo.BOX.of(Echo.WORD.of("hello"), KEY))
                        .encode());

        assertThat(traced.outline().label()).isEqualTo("ECA 5001 WORD_UNKNOWN");
        assertThat(traced.text()).isEqualTo("""
                Echo-Answer (303), Echo
                Experimental-Result:
                  Vendor-Id: 10415
                  Experimental-Result-Code: 5001 WORD_UNKNOWN
                Box:
                  Word: hello
                  Key: ****************
                """);
        assertThat(new String(traced.wire(), UTF_8))
                .contains("hello", "*".repeat(16))
                .doesNotContain("a-key");
    }

    @Test
    void aKeyInsideABrokenGroupIsHiddenToo() {
        byte[] inside = Echo.BOX.of(KEY, Echo.WORD.of("hello")).bytes();
        TracedMessage traced = traced(message(0, Echo.BOX.of(Arrays.copyOf(inside, inside.length - 8)))
                .encode());

        assertThat(traced.text() + new String(traced.wire(), UTF_8))
                .contains("Box")
                .doesNotContain("a-key");
    }

    @Test
    void theFuzzTargetHoldsForMutationsOfItsSeeds() throws IOException {
        Random random = new Random(1);
        try (Stream<Path> files = Files.list(Path.of("bench/seeds/diameter"))) {
            List<Path> seeds = files.sorted().toList();
            assertThat(seeds).isNotEmpty();
            for (Path seed : seeds) {
                byte[] whole = Files.readAllBytes(seed);
                for (int i = 0; i < 1000; i++) {
                    byte[] mutant = whole.clone();
                    random.ints(1 + i % 4, 0, whole.length).forEach(at -> mutant[at] = (byte) random.nextInt(256));
                    DiameterFuzz.fuzzerTestOneInput(mutant);
                }
            }
        }
    }
}

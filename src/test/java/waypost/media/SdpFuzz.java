package waypost.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import waypost.net.Refusal;

/** A Jazzer target: an offer is refused, or is kept byte for byte and keeps its media lines when it is pruned. */
public final class SdpFuzz {
    private static final MediaRules RULES =
            MediaRules.parse("no H261, at most 1 audio, audio below 64 kb/s, at most 500 kb/s");

    private SdpFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, StandardCharsets.ISO_8859_1);
        Sdp offer;
        try {
            offer = Sdp.parse(text);
        } catch (Refusal refused) {
            return;
        }
        assertThat(offer.text()).isEqualTo(text);
        assertThat(Sdp.parse(new Pruning(RULES).apply(text)).sections()).hasSameSizeAs(offer.sections());
    }
}

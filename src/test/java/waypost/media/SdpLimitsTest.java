package waypost.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import waypost.sip.SipRequest;
import waypost.trace.Script;

class SdpLimitsTest {
    private static final String STREAM = "m=audio 4000 RTP/AVP 0\n";

    private static SipRequest multipart(String part, int count) {
        return Script.invite("parts")
                .withBody(
                        "multipart/mixed;boundary=b",
                        (("--b\r\n" + part + "\r\n").repeat(count) + "--b--\r\n").getBytes(UTF_8));
    }

    @Test
    void aDescriptionHasOnlySoManyLinesStreamsAndFormats() {
        assertThat(Sdp.parse("v=0\n" + "a=x\n".repeat(4_095)).session()).hasSize(4_096);
        assertThat(Sdp.parse("v=0\n" + STREAM.repeat(64)).sections()).hasSize(64);
        assertThat(Sdp.parse("v=0\nm=audio 1 RTP/AVP" + " 0".repeat(128))
                        .sections()
                        .get(0)
                        .codecs())
                .hasSize(128);

        assertThatThrownBy(() -> Sdp.check("v=0\n" + "a=x\n".repeat(4_096))).hasMessageContaining("4096 lines");
        assertThatThrownBy(() -> Sdp.check("v=0\n" + STREAM.repeat(65))).hasMessageContaining("64 streams");
        assertThatThrownBy(() -> Sdp.check("v=0\nm=audio 1 RTP/AVP" + " 0".repeat(129)))
                .hasMessageContaining("128 formats");
    }

    @Test
    void aBodyHasOnlySoManyPartsAndDescriptions() {
        String sdp = "Content-Type: application/sdp\r\n\r\nv=0";

        assertThat(SdpBodies.in(multipart(sdp, 4))).hasSize(4);
        assertThat(SdpBodies.in(multipart("\r\ntext", 64))).isEmpty();
        assertThatThrownBy(() -> SdpBodies.in(multipart(sdp, 5))).hasMessageContaining("4 descriptions");
        assertThatThrownBy(() -> SdpBodies.in(multipart("\r\ntext", 65))).hasMessageContaining("64 parts");
    }
}

package waypost.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.media.bearer.MediaComponent;

class MediaComponentsTest {
    private static final String PHONE = "c=IN IP4 10.45.0.2|m=audio 4000 RTP/AVP 8|";
    private static final String PEER = "c=IN IP4 192.0.2.9|m=audio 6000 RTP/AVP 8|";

    @Test
    void eachSideStatesWhatItWillReceive() {
        assertThat(components(PHONE + "b=AS:41|b=RR:1000|b=RS:300", PEER + "b=AS:30|b=RR:0"))
                .containsExactly(new MediaComponent(
                        1,
                        MediaComponent.Type.AUDIO,
                        MediaComponent.FlowStatus.ENABLED,
                        30_000,
                        41_000,
                        0,
                        300,
                        List.of(
                                new MediaComponent.Flow(
                                        1,
                                        false,
                                        List.of(
                                                "permit out 17 from 192.0.2.9 6000 to 10.45.0.2 4000",
                                                "permit in 17 from 10.45.0.2 4000 to 192.0.2.9 6000")),
                                new MediaComponent.Flow(
                                        2,
                                        true,
                                        List.of(
                                                "permit out 17 from 192.0.2.9 6001 to 10.45.0.2 4001",
                                                "permit in 17 from 10.45.0.2 4001 to 192.0.2.9 6001")))));
    }

    @ParameterizedTest
    @CsvSource({
        "a=sendonly, a=recvonly, ENABLED_UPLINK",
        "a=recvonly, a=sendonly, ENABLED_DOWNLINK",
        "a=sendonly, a=inactive, DISABLED",
        "a=sendrecv, a=sendonly, ENABLED_DOWNLINK",
        "c=IN IP4 0.0.0.0, a=ptime:20, ENABLED_UPLINK"
    })
    void aHoldClosesTheGateThatIsNotUsed(String phones, String peers, MediaComponent.FlowStatus status) {
        assertThat(components(PHONE + phones, PEER + peers).get(0).status()).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource({
        "a=rtcp:5000, a=rtcp:7000 IN IP4 192.0.2.7, from 192.0.2.7 7000 to 10.45.0.2 5000",
        "a=rtcp-mux, a=ptime:20, from 192.0.2.9 6001 to 10.45.0.2 4001",
        "a=rtcp-mux, a=rtcp-mux, from 192.0.2.9 6000 to 10.45.0.2 4000",
        "c=IN IP6 2001:db8::2, c=IN IP6 2001:db8::9, from 2001:db8::9 6001 to 2001:db8::2 4001",
        "a=rtcp:many, c=IN IP4 phone.example to any, from any 6001 to 10.45.0.2 4001"
    })
    void rtcpGoesWhereTheDescriptionsSay(String phones, String peers, String last) {
        List<MediaComponent.Flow> flows =
                components(PHONE + phones, PEER + peers).get(0).flows();

        assertThat(flows.get(flows.size() - 1).filters().get(0)).isEqualTo("permit out 17 " + last);
    }

    @Test
    void onlyOpenAudioAndVideoAreCarriedAndTheyKeepTheirNumbers() {
        String more = "m=text 4002 RTP/AVP 98|m=video %d RTP/AVP 99|m=video 4006 RTP/AVP 99";

        assertThat(components(PHONE + more.formatted(4004), PEER + more.formatted(0)))
                .extracting(component -> component.number() + " " + component.type() + " " + component.uplink())
                .containsExactly("1 AUDIO 80000", "4 VIDEO -1");
    }

    private static List<MediaComponent> components(String phonesOffer, String peersAnswer) {
        return MediaComponents.of(sdp(phonesOffer), sdp(peersAnswer), false);
    }

    private static Sdp sdp(String lines) {
        return Sdp.parse(("v=0|" + lines + "|").replace("|", "\r\n"));
    }
}

package waypost.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.net.Refusal;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;

class PruningTest {
    private static final String HEAD = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=caf\u00e9 \r\nt=0 0\r\n";
    private static final String AUDIO = "m=audio 4000 RTP/AVP 97 0 101\r\nb=AS:25.4\r\na=rtpmap:97 AMR/8000\r\n"
            + "a=fmtp:97 octet-align=1\r\na=rtpmap:101 telephone-event/8000\r\n";

    @Test
    void aCodecLeavesWithItsAttributesAndNoOtherByteChanges() {
        String video =
                "m=video 5000/2 RTP/AVPF 9 98 99 100\na=rtpmap:98 h261/90000\na=rtcp-fb:98 nack\na=rtcp-fb:* pli\n"
                        + "a=rtpmap:99 rtx/90000\na=fmtp:99 rtx-time=9;apt=98\na=fmtp:9  x=98\na=rtpmap:100 VP8/90000";

        assertThat(pruned("no H261", HEAD + AUDIO + video))
                .isEqualTo(HEAD + AUDIO
                        + "m=video 5000/2 RTP/AVPF 9 100\na=rtcp-fb:* pli\na=fmtp:9  x=98\na=rtpmap:100 VP8/90000");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            no video                 | 4000 RTP/AVP 97 0 101
            no pcmu                  | 4000 RTP/AVP 97 101
            audio below 64 kb/s      | 4000 RTP/AVP 97 101
            audio only PCMU PCMA     | 4000 RTP/AVP 0 101
            audio only G729          | 0 RTP/AVP 97 0 101
            at most 25 kb/s          | 4000 RTP/AVP 97 0 101
            at most 24 kb/s          | 0 RTP/AVP 97 0 101
            No  Audio                | 0 RTP/AVP 97 0 101
            """)
    void eachRuleDoesWhatItSays(String rule, String mediaLine) {
        assertThat(pruned(rule, HEAD + AUDIO)).contains("m=audio " + mediaLine + "\r\nb=AS:25.4\r\n");
        assertThat(MediaRules.parse(MediaRules.parse(rule).toString())).isEqualTo(MediaRules.parse(rule));
    }

    @Test
    void closedStreamsDoNotCountTowardTheLimit() {
        String offer =
                HEAD + "m=audio 0 RTP/AVP 8\r\nm=audio 2 RTP/AVP 0\r\nm=audio 4 RTP/AVP 8\r\nm=audio 6 RTP/AVP 8\r\n";

        assertThat(pruned("no PCMU; at most 1 audio", offer))
                .isEqualTo(
                        HEAD
                                + "m=audio 0 RTP/AVP 8\r\nm=audio 0 RTP/AVP 0\r\nm=audio 4 RTP/AVP 8\r\nm=audio 0 RTP/AVP 8\r\n");
    }

    @Test
    void anOfferThatClosesItsOwnStreamsIsNotOneThatPolicyEmptied() {
        Pruning pruning = new Pruning(MediaRules.parse("no audio"));
        pruning.apply(HEAD + "m=audio 0 RTP/AVP\r\n");
        assertThat(pruning.leftNothing()).isFalse();

        pruning.apply(HEAD + AUDIO);
        assertThat(pruning.leftNothing()).isTrue();
        assertThat(pruning.summary()).isEqualTo("audio stream 1 (no audio)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                " \r\n",
                "hello",
                "v=1\r\n",
                "v=0\r\nm=audio\r\n",
                "v=0\r\nm=audio x RTP/AVP 0\r\n",
                "v=0\r\nm=audio 70000 RTP/AVP 0\r\n",
                "v=0\r\nm=audio 4000 RTP/AVP\r\n",
                "v=0\r\n m=video 4000 RTP/AVP 31\r\n",
                "v=0\r\ns=-\rm=video 4000 RTP/AVP 31\r\n"
            })
    void whatIsNotSdpGets400(String text) {
        assertThatThrownBy(() -> Sdp.check(text))
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.status()).isEqualTo(400))
                .hasMessageContaining("The SDP cannot be read");
    }

    @Test
    void sdpInNestedMultipartIsPrunedAndTheOtherPartsStay() {
        String body = "preamble\r\n--outer\r\nContent-Type: text/plain\r\n\r\n" + AUDIO + "\r\n--outer\r\n"
                + "content-type: multipart/alternative;\r\n boundary=in\r\n\r\n--in\r\nContent-Type: Application/SDP\r\n"
                + "Content-Length: %d\r\n\r\n%s\r\n--in--\r\n--outer--\r\n";
        String offer = "v=0\r\nm=audio 4 RTP/AVP 0 8\r\n";
        String allowed = "v=0\r\nm=audio 4 RTP/AVP 8\r\n";
        SipRequest invite = invite("multipart/mixed;boundary=\"outer\"", body.formatted(offer.length(), offer));

        assertThat(SdpBodies.edited(invite, new Pruning(MediaRules.parse("no PCMU"))::apply)
                        .bodyText())
                .isEqualTo(body.formatted(allowed.length(), allowed));
    }

    @Test
    void multipartWithoutItsBoundaryIsRefused() {
        assertThatThrownBy(() -> SdpBodies.in(invite("multipart/mixed;boundary=x", HEAD)))
                .hasMessageContaining("lacks its boundary");
    }

    @Test
    void aRuleThatCannotBeReadIsNamed() {
        assertThatThrownBy(() -> MediaRules.parse("no video, max 1 audio"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith("\"max 1 audio\" is not a media rule");
    }

    @Test
    void theTokenIsAPaddedPolicyElement() {
        assertThat(AuthorizationToken.of("pcf1.xyz.net", "9BV3072"))
                .isEqualTo("0020000100100101706366312e78797a2e6e6574000c02013942563330373200");
    }

    private static String pruned(String rules, String offer) {
        return new Pruning(MediaRules.parse(rules)).apply(offer);
    }

    private static SipRequest invite(String contentType, String body) {
        NameAddress party = NameAddress.parse("<sip:bob@ims.test>");
        return SipRequest.of(Methods.INVITE, party.uri(), party, party, "call", 1)
                .withBody(contentType, body.getBytes(UTF_8));
    }
}

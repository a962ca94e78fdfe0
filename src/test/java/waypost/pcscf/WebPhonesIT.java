package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.FROM;
import static waypost.sip.Methods.BYE;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.server.phone.Account;
import waypost.server.phone.Edits;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.WebSockets;
import waypost.testkit.tools.Tone;
import waypost.testkit.tools.WebPhone;

/** JsSIP and SIP.js in Chromium, with no relay. */
class WebPhonesIT {

    private static WebPhone.Chromium chromium;

    private final Network network = Layout.ONE_NODE.network();
    private final WebSockets server = WebSockets.of(network.pcscf());

    @BeforeAll
    static void start() {
        chromium = new WebPhone.Chromium(new Tone(440));
    }

    @Test
    void theyRegisterAndCallEachOtherByNumberOverBothPorts() {
        Account alices = network.subscriber("alice");
        Account bobs = network.subscriber("bob");
        WebPhone alice = chromium.registered(WebPhone.Library.JSSIP, alices, server.plain());
        WebPhone bob = chromium.registered(WebPhone.Library.SIPJS, bobs, server.secure());

        alice.calls(bobs.publicIds().get(1));
        List.of(alice, bob).forEach(phone -> phone.sees("established"));
        List.of(alice, bob).forEach(WebPhone::hearsSound);
        bob.hangsUp();
        List.of(alice, bob).forEach(phone -> phone.sees("ended"));

        bob.calls(alices.uri().toString());
        List.of(alice, bob).forEach(phone -> phone.sees("established"));
        bob.hangsUp();
        alice.sees("ended");
        assertThat(alice.transcript()).containsPattern("<-- INVITE .*\r\nVia: SIP/2.0/WS 127");
        assertThat(bob.transcript()).containsPattern("<-- INVITE .*\r\nVia: SIP/2.0/WSS 127");
    }

    @ParameterizedTest
    @EnumSource(WebPhone.Library.class)
    void aTelUriInFromAndToIsShownAsSipAndPutBack(WebPhone.Library library) {
        Phone alice = network.registered("alice");
        Account bobs = network.subscriber("bob");
        WebPhone bob = chromium.registered(library, bobs, server.plain());
        String alicesNumber = alice.account().publicIds().get(1);
        String bobsNumber = bobs.publicIds().get(1);

        Outgoing sent = alice.invites(
                bobsNumber,
                invite ->
                        Edits.<SipRequest>sdp(webRtcOffer()).apply(invite).with(FROM, "<" + alicesNumber + ">;tag=1"));
        SipResponse answer = sent.receives(200);
        sent.dialog().acks(answer, Edits.none());
        bob.sees("established");
        bob.hangsUp();

        SipRequest bye = sent.dialog().receives(BYE).answers(200).request();
        assertThat(List.of(answer.to().uri(), bye.from().uri(), bye.to().uri()))
                .map(Uri::toString)
                .containsExactly(bobsNumber, bobsNumber, alicesNumber);
    }

    /** It has no candidates, so no media is tried. */
    private static String webRtcOffer() {
        return """
                v=0
                o=- 1 1 IN IP4 127.0.0.1
                s=-
                t=0 0
                m=audio 9 UDP/TLS/RTP/SAVPF 0
                c=IN IP4 0.0.0.0
                a=mid:0
                a=rtcp-mux
                a=ice-ufrag:test
                a=ice-pwd:twentytwocharacterslong
                a=setup:actpass
                a=fingerprint:sha-256 %sAB
                a=rtpmap:0 PCMU/8000
                """.formatted("AB:".repeat(31));
    }
}

package waypost.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.INVITE;

import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Offers;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** With no relay set, the trace says when phones cannot reach each other. */
class DirectMediaIT {

    private final Network network = Layout.ONE_NODE.network();
    private final Phone alice = network.registered("alice");
    private final Phone bob = network.registered("bob");
    private final RtpSocket media = new RtpSocket();

    @Test
    void aPrivateAddressInEitherSdpIsNamedWithTheSetting() {
        assertThat(headlineOf(media.behindNat(RtpSocket.PCMU), bob, media.direct(RtpSocket.PCMU)))
                .contains(alice.identity() + " asks for media at " + RtpSocket.PRIVATE, "media.relay");
        assertThat(headlineOf(media.direct(RtpSocket.PCMU), bob, media.behindNat(RtpSocket.PCMU)))
                .contains(bob.identity() + " asks for media at " + RtpSocket.PRIVATE, "media.relay");
    }

    @Test
    void phonesBehindOneNatOrNoneGetNoWarningButThoseBehindTwoDo() {
        Phone elsewhere =
                network.phone(network.subscriber("carol")).at("127.0.0.2").registered();

        assertThat(headlineOf(media.direct(RtpSocket.PCMU), bob, media.direct(RtpSocket.PCMU)))
                .doesNotContain("media.relay");
        assertThat(headlineOf(media.behindNat(RtpSocket.PCMU), bob, media.behindNat(RtpSocket.PCMU)))
                .doesNotContain("media.relay");
        assertThat(headlineOf(media.behindNat(RtpSocket.PCMU), elsewhere, media.behindNat(RtpSocket.PCMU)))
                .contains("media.relay");
    }

    @Test
    void aWebRtcOfferForAPlainPhoneIsExplained() {
        Outgoing sent = alice.invites(
                bob.identity(),
                Edits.sdp(Offers.audio(alice).replace("RTP/AVP", "UDP/TLS/RTP/SAVPF") + "a=fingerprint:sha-256 AB"));
        bob.receives(INVITE).answers(488);
        sent.receives(488);

        assertThat(network.api().trace(sent.callId()).toString()).contains("The offer is WebRTC", "media.relay");
    }

    private String headlineOf(UnaryOperator<SipRequest> offer, Phone callee, UnaryOperator<SipResponse> answer) {
        Call call = RelayIT.answer(alice.invites(callee.identity(), offer), callee.receives(INVITE), answer);
        call.callerHangsUp();
        return network.api().trace(call.callId()).findValue("headline").asText();
    }
}

package waypost.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.WARNING;
import static waypost.sip.Methods.INVITE;

import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Offers;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.tools.Rtpengine;

/** A node that anchors every call, whose relay stops and comes back. */
class RelayDownIT {

    @Test
    void callsGoOnUnanchoredWhereTheyCanUntilItIsBack() {
        Rtpengine relay = new Rtpengine(Nodes.newAddress());
        NodeProcess node = Nodes.node("relay-down")
                .set("media.relay", relay.control())
                .set("media.anchor", "always")
                .start();
        Phone alice = Network.of(node).registered("alice");
        Phone bob = Network.of(node).registered("bob");
        Call before = alice.calls(bob);
        assertThat(before.invite().bodyText()).contains(relay.mediaAddress());

        relay.stop();
        Call direct = alice.calls(bob);
        assertThat(direct.invite().bodyText() + direct.answer().bodyText()).doesNotContain(relay.mediaAddress());
        assertThat(node.api().trace(direct.callId()).findValue("headline").asText())
                .contains(relay.control(), "is not anchored");
        assertThat(node.api().metric("waypost_relay_up")).isZero();
        Call moved =
                Call.answered(before.caller().sends(INVITE), before.callee().receives(INVITE));
        assertThat(moved.invite().bodyText() + moved.answer().bodyText()).doesNotContain(relay.mediaAddress());
        Outgoing webRtc =
                alice.invites(bob.identity(), Edits.sdp(Offers.audio(alice).replace("RTP/AVP", "UDP/TLS/RTP/SAVPF")));
        assertThat(webRtc.receives(488).header(WARNING)).contains("Relay failed");

        relay.start();
        assertThat(alice.calls(bob).invite().bodyText()).contains(relay.mediaAddress());
    }
}

package waypost.media;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.UPDATE;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** Subscribers' rights on the shared node, and a network's rules on one that rejects. */
class MediaPolicyIT {
    private static final String HEAD = "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\n";
    private static final String AUDIO = HEAD + "m=audio 4000 RTP/AVP 8\r\n";
    private static final String VIDEO = AUDIO + "m=video 4002 RTP/AVP 31\r\n";
    private static final String VIDEO_CLOSED = AUDIO + "m=video 0 RTP/AVP 31\r\n";

    private final Network network = Layout.ONE_NODE.network();

    @Test
    void everyOfferOfADialogIsPrunedWhicheverEndMakesIt() {
        Phone alice = withRights("no video");
        Phone bob = network.registered("bob");
        Outgoing invite = alice.invites(bob.identity(), Edits.sdp(VIDEO));
        Incoming offered = bob.receives(INVITE).answersReliably(183, Edits.sdp(VIDEO_CLOSED));
        SipResponse progress = invite.receives(183);

        invite.dialog().pracks(progress, Edits.sdp(VIDEO));
        SipRequest prack = bob.receives(Methods.PRACK).answers(200).request();
        Call call = Call.answered(invite, offered);
        call.callee().sends(UPDATE, Edits.sdp(VIDEO));
        SipRequest update = alice.receives(UPDATE).answers(200).request();
        Call again = Call.answered(call.callee().sends(INVITE, Edits.sdp(VIDEO)), alice.receives(INVITE));

        assertThat(List.of(offered.request(), prack, update, again.invite()))
                .extracting(SipRequest::bodyText)
                .containsOnly(VIDEO_CLOSED);
        call.callerHangsUp();
    }

    @Test
    void anOfferInAResponseIsPrunedAndItsAnswerInTheAckIsCommitted() {
        Phone bob = withRights("no video");
        Outgoing invite = network.registered("alice").invites(bob.identity(), Edits.noBody());
        Incoming offered = bob.receives(INVITE).answers(200, Edits.sdp(VIDEO));

        SipResponse offer = invite.receives(200);
        assertThat(offer.bodyText()).isEqualTo(VIDEO_CLOSED);
        assertThat(states(network, invite)).containsExactly("pending", "pending");
        invite.dialog().acks(offer, Edits.sdp(VIDEO_CLOSED));
        offered.receivesAck();

        assertThat(states(network, invite)).containsExactly("committed", "committed");
        JsonNode callers = authorizations(network, invite).findParents("token").stream()
                .filter(authorization ->
                        "caller".equalsIgnoreCase(authorization.get("side").asText()))
                .findFirst()
                .orElseThrow();
        assertThat(callers.get("token").asText()).isEqualTo(offer.header(HeaderNames.P_MEDIA_AUTHORIZATION));
        assertThat(callers.get("streams"))
                .hasToString("[{\"media\":\"audio\",\"port\":4000,\"codecs\":[\"PCMA\"],\"kilobits\":64}]");
        invite.dialog().hangsUpOn(offered.dialog());
    }

    @Test
    void anOfferWithNothingLeftGets488AndTheCallGoesOnAsItWas() {
        Phone alice = withRights("no PCMA");
        Call call = alice.calls(network.registered("bob"));

        Outgoing change = call.caller().sends(INVITE, Edits.sdp(AUDIO));

        assertThat(change.receives(488).values(HeaderNames.WARNING)).anyMatch(warning -> warning.startsWith("305 "));
        assertThat(network.api().trace(call.callId()).toString())
                .contains("The media rights of " + alice.identity() + " leave nothing");
        assertThat(states(network, change)).containsExactly("committed", "committed");
        call.callerHangsUp();
    }

    @Test
    void unreadableSdpIsRefusedEvenWithNoRules() {
        Phone alice = network.registered("alice");
        Phone bob = network.registered("bob");

        SipResponse refused = alice.invites(bob.identity(), Edits.sdp(HEAD + "m=audio many RTP/AVP 0"))
                .receives(400);

        assertThat(refused.header(HeaderNames.WARNING)).contains("line 6");
        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void aNetworkMayRejectInsteadOfPruningAndCommitAtOnce() {
        Network strict = Network.of(Nodes.node("strict")
                .set("media.rules", "no H261")
                .set("media.action", "reject")
                .set("media.commit", "at-once")
                .start());
        Phone alice = strict.registered("alice");
        Phone bob = strict.registered("bob");
        String multipart = "--part\r\nContent-Type: application/sdp\r\n\r\n" + VIDEO + "\r\n--part--\r\n";

        alice.invites(bob.identity(), Edits.sdp(VIDEO)).receives(488);
        alice.invites(bob.identity(), Edits.body("multipart/mixed;boundary=part", multipart))
                .receives(488);
        Outgoing invite = alice.invites(bob.identity(), Edits.sdp(AUDIO));
        Incoming offered = bob.receives(INVITE).answers(183, Edits.sdp(AUDIO));
        invite.receives(183);

        assertThat(offered.request().bodyText()).isEqualTo(AUDIO);
        assertThat(states(strict, invite)).containsExactly("committed", "committed");
    }

    private Phone withRights(String rights) {
        return network.phone(network.api().provision(network.newAccount("limited"), Map.of("media", rights)))
                .registered();
    }

    private static JsonNode authorizations(Network network, Outgoing call) {
        return network.api().get("/api/v1/media-authorizations?callId=" + call.callId());
    }

    private static List<String> states(Network network, Outgoing call) {
        return authorizations(network, call).findValuesAsText("state").stream()
                .map(state -> state.toLowerCase(Locale.ROOT))
                .toList();
    }
}

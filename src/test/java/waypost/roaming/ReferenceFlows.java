package waypost.roaming;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.roaming.Hops.At.HOME_ICSCF;
import static waypost.roaming.Hops.At.HOME_SCSCF;
import static waypost.roaming.Hops.At.OTHER_ICSCF;
import static waypost.roaming.Hops.At.OTHER_PCSCF;
import static waypost.roaming.Hops.At.OTHER_SCSCF;
import static waypost.roaming.Hops.At.THIG;
import static waypost.roaming.Hops.At.VISITED_PCSCF;
import static waypost.roaming.World.mediaStates;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.PATH;
import static waypost.sip.HeaderNames.P_ASSERTED_IDENTITY;
import static waypost.sip.HeaderNames.P_CHARGING_VECTOR;
import static waypost.sip.HeaderNames.P_MEDIA_AUTHORIZATION;
import static waypost.sip.HeaderNames.RECORD_ROUTE;
import static waypost.sip.HeaderNames.RETRY_AFTER;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.SERVICE_ROUTE;
import static waypost.sip.Methods.ACK;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.REGISTER;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import waypost.server.demo.roaming.RoamingNetworks;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Offers;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.Params;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Via;
import waypost.thig.ThigSettings;

/** The flows of TS 24.228 for a home network that hides itself, hop by hop. Alice roams; Bob is in the other network. */
abstract class ReferenceFlows {
    World world;

    @Test
    void registrationWhileRoaming() {
        Hops hops = new Hops(world, world.roamer("alice").registration().callId());

        assertThat(hops.path(REGISTER)).containsExactly(VISITED_PCSCF, THIG, HOME_ICSCF, HOME_SCSCF);
        SipRequest atScscf = hops.request(REGISTER, HOME_ICSCF, HOME_SCSCF);
        assertThat(hops.entries(atScscf, PATH)).containsExactly("thig@border", "pcscf@visited");
        assertThat(atScscf.header(HeaderNames.P_VISITED_NETWORK_ID)).contains(World.VISITED);
        assertThat(hops.entries(hops.response(200, REGISTER, HOME_SCSCF, HOME_ICSCF), SERVICE_ROUTE))
                .containsExactly("scscf@core");
        assertThat(hops.entries(hops.response(200, REGISTER, THIG, VISITED_PCSCF), SERVICE_ROUTE))
                .containsExactly("thig@border", "token");
    }

    @Test
    void originationMo1b() {
        Phone alice = world.roamer("alice");
        Phone bob = world.inOtherNetwork("bob");

        Call call = alice.callsWithPreconditions(bob);
        Hops hops = new Hops(world, call.callId());

        SipRequest fromPcscf = hops.request(INVITE, VISITED_PCSCF, THIG);
        assertThat(hops.entries(fromPcscf, ROUTE)).containsExactly("thig@border", "token");
        assertThat(hops.entries(fromPcscf, RECORD_ROUTE)).containsExactly("pcscf@visited");
        assertThat(asserted(fromPcscf)).containsExactly(alice.identity());

        SipRequest toScscf = hops.request(INVITE, THIG, HOME_SCSCF);
        assertThat(hops.entries(toScscf, ROUTE)).containsExactly("scscf@core");
        assertThat(hops.vias(toScscf)).isEqualTo(byMode("border visited phone", "border"));
        assertThat(hops.entries(toScscf, RECORD_ROUTE)).isEqualTo(byMode("thig@border pcscf@visited", "thig@border"));

        SipRequest leaving = hops.request(INVITE, THIG, OTHER_ICSCF);
        assertThat(hops.vias(leaving)).isEqualTo(byMode("border token border visited phone", "border"));
        assertThat(hops.entries(leaving, RECORD_ROUTE))
                .isEqualTo(byMode("thig@border token thig@border pcscf@visited", "thig@border"));
        assertThat(asserted(leaving)).isEqualTo(alice.account().publicIds());
        assertThat(leaving.bodyText()).isEqualTo(fromPcscf.bodyText());
        assertThat(Set.copyOf(List.of(fromPcscf.callId(), toScscf.callId(), leaving.callId())))
                .hasSize(isToken() ? 1 : 3);
        assertThat(hops.entries(leaving, CONTACT))
                .isEqualTo(byMode(alice.account().user() + "@phone", "thig@border"));

        SipResponse progress = hops.toInvite(183, THIG, VISITED_PCSCF);
        assertThat(hops.vias(progress)).containsExactly("visited", "phone");
        assertThat(hops.entries(progress, RECORD_ROUTE))
                .isEqualTo(byMode(
                        "scscf@other pcscf@other thig@border token thig@border pcscf@visited",
                        "thig@border pcscf@visited"));
        assertThat(progress.bodyText())
                .isEqualTo(hops.toInvite(183, OTHER_PCSCF, OTHER_SCSCF).bodyText())
                .contains("a=conf:qos");
        assertThat(progress.has(P_MEDIA_AUTHORIZATION)).isFalse();
        assertThat(mediaStates(world.nodes.visited(), call.callId())).containsExactly("committed");

        call.callerHangsUp();
        assertThat(mediaStates(world.nodes.visited(), call.callId())).containsExactly("revoked");
    }

    @Test
    void originationMo1bFailsInTermination() {
        Phone bob = world.inOtherNetwork("bob");
        Outgoing invite = Call.offerPreconditions(world.roamer("alice"), bob.identity(), Edits.none());
        Incoming offered = progresses(invite, bob);

        offered.answers(480, Edits.header(RETRY_AFTER, "120")).receivesAck();

        assertThat(invite.receives(480).header(RETRY_AFTER)).isEqualTo("120");
        assertThat(mediaStates(world.nodes.visited(), invite.callId())).containsExactly("revoked");
        Hops hops = new Hops(world, invite.callId());
        assertThat(hops.vias(hops.toInvite(480, THIG, HOME_SCSCF)))
                .isEqualTo(byMode("core border visited phone", "core border"));
        assertThat(hops.vias(hops.toInvite(480, THIG, VISITED_PCSCF))).containsExactly("visited", "phone");
        assertEachHopSendsItsOwn(ACK, hops, VISITED_PCSCF, THIG, HOME_SCSCF, THIG, OTHER_ICSCF);
    }

    @Test
    void originationMo1bIsAbandoned() {
        Phone bob = world.inOtherNetwork("bob");
        Outgoing invite = Call.offerPreconditions(world.roamer("alice"), bob.identity(), Edits.none());
        Incoming offered = progresses(invite, bob);

        invite.cancels("SIP;cause=580").receives(200);
        assertThat(bob.receives(CANCEL).answers(200).request().header(HeaderNames.REASON))
                .isEqualTo("SIP;cause=580");
        offered.answers(487).receivesAck();
        invite.receives(487);

        assertThat(mediaStates(world.nodes.visited(), invite.callId())).containsExactly("revoked");
        assertThat(mediaStates(world.nodes.other(), offered.request().callId())).containsExactly("revoked");
        Hops hops = new Hops(world, invite.callId());
        assertEachHopSendsItsOwn(CANCEL, hops, VISITED_PCSCF, THIG, HOME_SCSCF, THIG, OTHER_ICSCF);
        assertThat(hops.response(200, CANCEL, THIG, VISITED_PCSCF).callId()).isEqualTo(invite.callId());
        assertThat(hops.response(200, CANCEL, OTHER_ICSCF, THIG).callId())
                .isEqualTo(offered.request().callId());
    }

    @Test
    void terminationMt1b() {
        Phone alice = world.roamer("alice");
        Phone bob = world.inOtherNetwork("bob");
        String dialled = alice.identity() + ";cause=dialled";

        Call call = Call.withPreconditions(bob, Call.offerPreconditions(bob, dialled, Edits.none()), alice);
        Hops hops = new Hops(world, call.callId());

        assertThat(hops.path(INVITE))
                .containsExactly(OTHER_PCSCF, OTHER_SCSCF, THIG, HOME_ICSCF, HOME_SCSCF, THIG, VISITED_PCSCF);
        SipRequest fromScscf = hops.request(INVITE, HOME_SCSCF, THIG);
        assertThat(fromScscf.uri()).isEqualTo(alice.contact());
        assertThat(hops.entries(fromScscf, ROUTE)).containsExactly("thig@border", "pcscf@visited");

        SipRequest toPcscf = hops.request(INVITE, THIG, VISITED_PCSCF);
        assertThat(hops.entries(toPcscf, ROUTE)).containsExactly("pcscf@visited");
        assertThat(hops.vias(toPcscf)).isEqualTo(byMode("border token border other phone", "border"));
        assertThat(hops.entries(toPcscf, RECORD_ROUTE))
                .isEqualTo(byMode("thig@border token thig@border scscf@other pcscf@other", "thig@border"));
        assertThat(call.invite().header(HeaderNames.P_CALLED_PARTY_ID)).isEqualTo("<" + dialled + ">");
        assertThat(call.invite().header(P_MEDIA_AUTHORIZATION)).matches("[0-9a-f]{32,}");
        assertThat(call.invite().bodyText())
                .isEqualTo(hops.request(INVITE, OTHER_SCSCF, THIG).bodyText());

        assertThat(hops.entries(hops.toInvite(183, THIG, HOME_SCSCF), RECORD_ROUTE))
                .isEqualTo(byMode(
                        "pcscf@visited thig@border scscf@core thig@border scscf@other pcscf@other",
                        "thig@border scscf@core thig@border"));
        assertThat(asserted(call.answer())).isEqualTo(alice.account().publicIds());
        assertThat(mediaStates(world.nodes.visited(), call.invite().callId())).containsExactly("committed");

        call.calleeHangsUp();
        assertThat(new Hops(world, call.callId()).path(BYE))
                .containsExactly(VISITED_PCSCF, THIG, HOME_SCSCF, THIG, OTHER_SCSCF, OTHER_PCSCF);
    }

    @Test
    void busyTerminationMt1d() {
        Phone alice = world.roamer("alice");
        Outgoing invite = Call.offerPreconditions(world.inOtherNetwork("bob"), alice.identity(), Edits.none());

        Incoming busy = alice.receives(INVITE).answers(486, Edits.header(RETRY_AFTER, "3600"));

        busy.receivesAck();
        assertThat(invite.receives(486).header(RETRY_AFTER)).isEqualTo("3600");
        Hops hops = new Hops(world, invite.callId());
        assertThat(hops.vias(hops.toInvite(486, VISITED_PCSCF, THIG)))
                .isEqualTo(byMode("border token border other phone", "border"));
        assertThat(hops.vias(hops.toInvite(486, THIG, HOME_SCSCF)))
                .isEqualTo(byMode("core border other phone", "core border"));
        assertEachHopSendsItsOwn(ACK, hops, OTHER_SCSCF, THIG);
        assertEachHopSendsItsOwn(ACK, hops, HOME_ICSCF, HOME_SCSCF, THIG, VISITED_PCSCF);
        assertThat(mediaStates(world.nodes.visited(), busy.request().callId())).containsExactly("revoked");
        String headline = alice.account().user() + " is busy: the phone answered 486 Busy Here.";
        assertThat(world.nodes.all()).allSatisfy(node -> {
            assertThat(node.api()
                            .trace(invite.callId())
                            .get("summary")
                            .get("headline")
                            .asText())
                    .isEqualTo(headline);
            assertThat(node.api()
                            .get("/api/v1/traces?outcome=failed&q="
                                    + alice.account().user())
                            .findValuesAsText("headline"))
                    .containsOnly(headline);
        });
    }

    @Test
    void roamingCallChart() {
        Phone alice = world.roamer("alice");
        Phone bob = world.inOtherNetwork("bob");
        String preferred = "<" + alice.identity() + ">";
        Outgoing invite = Call.offerPreconditions(
                alice, bob.identity(), Edits.header(HeaderNames.P_PREFERRED_IDENTITY, preferred));

        Call call = Call.withPreconditions(alice, invite, bob);
        Hops hops = new Hops(world, call.callId());

        assertThat(hops.path(INVITE))
                .containsExactly(VISITED_PCSCF, THIG, HOME_SCSCF, THIG, OTHER_ICSCF, OTHER_SCSCF, OTHER_PCSCF);
        for (String method : List.of(Methods.PRACK, Methods.UPDATE, ACK)) {
            assertThat(hops.path(method))
                    .as(method)
                    .containsExactly(VISITED_PCSCF, THIG, HOME_SCSCF, THIG, OTHER_SCSCF, OTHER_PCSCF);
        }
        SipRequest first = hops.request(INVITE, VISITED_PCSCF, THIG);
        assertThat(first.has(HeaderNames.P_PREFERRED_IDENTITY)).isFalse();
        assertThat(hops.entries(hops.request(INVITE, OTHER_ICSCF, OTHER_SCSCF), ROUTE))
                .containsExactly("scscf@other");
        assertThat(hops.request(INVITE, OTHER_SCSCF, OTHER_PCSCF).uri()).isEqualTo(bob.contact());
        assertThat(asserted(call.invite())).isEqualTo(alice.account().publicIds());

        Params charging = Params.parse(hops.request(INVITE, THIG, OTHER_ICSCF).header(P_CHARGING_VECTOR));
        assertThat(charging.get("icid-value"))
                .isNotEmpty()
                .isEqualTo(Params.parse(first.header(P_CHARGING_VECTOR)).get("icid-value"));
        assertThat(charging.get("orig-ioi")).isEqualTo(RoamingNetworks.HOME);
        assertThat(hops.toInvite(200, THIG, HOME_SCSCF).header(P_CHARGING_VECTOR))
                .contains("term-ioi=" + RoamingNetworks.OTHER);
        assertThat(call.invite().has(P_CHARGING_VECTOR)).isFalse();

        assertThat(invite.responses())
                .filteredOn(response -> response.status() == 183)
                .singleElement()
                .matches(response -> response.has(P_MEDIA_AUTHORIZATION));
        assertThat(call.invite().has(P_MEDIA_AUTHORIZATION)).isTrue();
        assertThat(hops.request(Methods.UPDATE, OTHER_SCSCF, OTHER_PCSCF).bodyText())
                .contains("a=curr:qos local sendrecv");
        call.callerHangsUp();
    }

    @Test
    void mediaPolicyInFourSteps() {
        Phone alice = world.roamer("alice", "no video");
        Phone bob = world.inOtherNetwork("bob", "at most 1 audio");
        String all = "97 96 0 15";

        Outgoing invite = alice.invites(bob.identity(), Edits.sdp(offer(3400, 3402, "98 99", all, 3458)));
        Incoming offered = bob.receives(INVITE).answers(486);
        invite.receives(486);

        Hops hops = new Hops(world, invite.callId());
        assertThat(hops.request(INVITE, VISITED_PCSCF, THIG).bodyText()).isEqualTo(offer(3400, 3402, "99", all, 3458));
        assertThat(hops.request(INVITE, HOME_SCSCF, THIG).bodyText()).isEqualTo(offer(0, 0, "99", all, 3458));
        assertThat(hops.request(INVITE, OTHER_SCSCF, OTHER_PCSCF).bodyText()).isEqualTo(offer(0, 0, "99", all, 0));
        assertThat(offered.request().bodyText()).isEqualTo(offer(0, 0, "99", "97 96 15", 0));
    }

    private String offer(
            int firstVideo, int secondVideo, String videoFormats, String firstAudioFormats, int secondAudio) {
        String address = world.ipv6 ? "IN IP6 ::1" : "IN IP4 127.0.0.1";
        String qos = "a=curr:qos local none\na=des:qos mandatory local sendrecv\na=conf:qos remote sendrecv\n";
        String video = " RTP/AVP " + videoFormats + "\nb=AS:54.6\n" + qos
                + (videoFormats.contains("98") ? "a=rtpmap:98 H261/90000\na=fmtp:98 CIF=1\n" : "")
                + "a=rtpmap:99 MPV/90000\n";
        String audio =
                "\nb=AS:25.4\n" + qos + "a=rtpmap:97 AMR/8000\na=fmtp:97 mode-set=0,2\na=rtpmap:96 G726-32/8000\n";
        return ("v=0\no=- 7 7 " + address + "\ns=-\nc=" + address + "\nt=0 0\nm=video " + firstVideo + video
                        + "m=video "
                        + secondVideo + video + "m=audio 3456 RTP/AVP " + firstAudioFormats + audio + "m=audio "
                        + secondAudio
                        + " RTP/AVP 97 96 0 15" + audio)
                .replace("\n", "\r\n");
    }

    /** Takes an INVITE as far as the acknowledged 183, where the caller's media is authorized. */
    private Incoming progresses(Outgoing invite, Phone callee) {
        Incoming offered =
                callee.receives(INVITE).answersReliably(183, Edits.sdp(Offers.withPreconditions(callee, false, false)));
        assertThat(Call.acknowledge(183, invite, offered).has(P_MEDIA_AUTHORIZATION))
                .isTrue();
        assertThat(mediaStates(world.nodes.visited(), invite.callId())).containsExactly("authorized");
        return offered;
    }

    private static void assertEachHopSendsItsOwn(String method, Hops hops, Hops.At... path) {
        for (int i = 1; i < path.length; i++) {
            SipRequest invite = hops.request(INVITE, path[i - 1], path[i]);
            assertThat(hops.request(method, path[i - 1], path[i]).values(HeaderNames.VIA))
                    .singleElement()
                    .matches(via ->
                            Via.parse(via).branch().equals(invite.topVia().branch()));
        }
    }

    static List<String> asserted(SipMessage<?> message) {
        return message.addresses(P_ASSERTED_IDENTITY).stream()
                .map(identity -> identity.uri().toString())
                .toList();
    }

    boolean isToken() {
        return world.mode() == ThigSettings.Mode.TOKEN;
    }

    private List<String> byMode(String token, String b2bua) {
        return List.of((isToken() ? token : b2bua).split(" "));
    }
}

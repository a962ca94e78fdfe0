package waypost.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.media.Lab.ALICE;
import static waypost.media.Lab.BOB;
import static waypost.media.Lab.audio;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.UPDATE;

import io.netty.util.NetUtil;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Result;
import waypost.media.rx.Rx;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.testkit.Nodes;
import waypost.testkit.ScriptedPeer;

/** Calls against a scripted PCRF with the habits of Open5GS's. */
class RxIT {
    static final List<Avp> SUCCESS = List.of(Result.SUCCESS.avp());

    private static ScriptedPeer pcrf;
    private static NodeProcess node;

    private final Lab lab = new Lab(node);
    private final Phone alice = lab.alice;
    private final Phone bob = lab.bob;
    private int heardBefore;

    @BeforeAll
    static void start() {
        pcrf = pcrf("pcrf.epc.test");
        node = nodeOf(pcrf).start();
        pcrf.awaitsOpen();
    }

    static ScriptedPeer pcrf(String name) {
        return new ScriptedPeer(name, Rx.APPLICATION)
                .inRealm("epc.test")
                .on(Rx.AA, aar -> SUCCESS)
                .on(Rx.SESSION_TERMINATION, str -> SUCCESS)
                .listens();
    }

    static NodeProcess nodeOf(ScriptedPeer peer) {
        return Nodes.node("rx")
                .set("diameter.host", "pcscf.ims.test")
                .set("diameter.peers", peer.entry())
                .set("diameter.reconnect", "200ms")
                .set("media.pcrf", peer.name());
    }

    @BeforeEach
    void forgetEarlierTests() {
        pcrf.on(Rx.AA, aar -> SUCCESS);
        heardBefore = pcrf.heard().size();
    }

    @AfterEach
    void leavesNoSession() {
        lab.awaitsNoSession();
    }

    @Test
    void eachPhoneHasASessionFromTheAnswerToTheBye() {
        Call call = lab.call();
        String alices = sessionOf(ALICE);
        String bobs = sessionOf(BOB);
        call.callerHangsUp();
        lab.awaitsNoSession();

        assertThat(story(alices)).containsExactly("1 ENABLED 127.45.0.3 6000 to 127.45.0.2 4000", "STR");
        assertThat(story(bobs)).containsExactly("1 ENABLED 127.45.0.2 4000 to 127.45.0.3 6000", "STR");
        assertThat(requests().filter(request -> request.is(Rx.SESSION_TERMINATION)))
                .allMatch(str -> str.avps().text(Base.DESTINATION_HOST).equals(pcrf.name())
                        && str.avps().text(Base.DESTINATION_REALM).equals("epc.test"));
        assertThat(lab.tshark(
                        call.callId(),
                        "diameter",
                        "diameter.cmd.code",
                        "diameter.flags.request",
                        "diameter.Framed-IP-Address.IPv4",
                        "diameter.Subscription-Id-Data",
                        "diameter.Media-Type",
                        "diameter.Flow-Status",
                        "diameter.Max-Requested-Bandwidth-UL",
                        "diameter.Flow-Usage"))
                .containsExactlyInAnyOrder(
                        "265|1|127.45.0.2|" + alice.identity() + "|0|2|41000|1||",
                        "265|1|127.45.0.3|" + bob.identity() + "|0|2|41000|1||",
                        "265|0||||||||",
                        "265|0||||||||",
                        "275|1||||||||",
                        "275|1||||||||",
                        "275|0||||||||",
                        "275|0||||||||");
    }

    @Test
    void everyNewAnswerUpdatesTheSession() {
        String video = "m=video %d RTP/AVP 31";
        Outgoing sent = alice.invites(bob.identity(), audio(ALICE, 4000));
        Incoming invite = bob.receives(INVITE).answersReliably(183, audio(BOB, 6000));
        Call.acknowledge(183, sent, invite);
        String session = sessionOf(ALICE);
        Outgoing update = sent.dialog().sends(UPDATE, audio(ALICE, 4100));
        bob.receives(UPDATE).answers(200, audio(BOB, 6100));
        update.receives(200);
        awaitRequests(session, 2);
        // The 200 repeats the answer of the 183, which is out of date.
        invite.answers(200, audio(BOB, 6000));
        Dialog caller = sent.isAnswered();
        awaitRequests(session, 3);
        reinvite(invite.dialog(), alice, audio(BOB, 6100, "a=sendonly"), audio(ALICE, 4100, "a=recvonly"));
        awaitRequests(session, 4);
        reinvite(caller, bob, audio(ALICE, 4100, video.formatted(4102)), audio(BOB, 6100, video.formatted(6102)));
        awaitRequests(session, 5);
        reinvite(caller, bob, audio(ALICE, 4100, video.formatted(0)), audio(BOB, 6100, video.formatted(0)));
        awaitRequests(session, 6);
        reinvite(caller, bob, audio(ALICE, 4100, video.formatted(0)), audio(BOB, 6100, video.formatted(0)));
        caller.hangsUpOn(invite.dialog());
        lab.awaitsNoSession();

        String moved = " 127.45.0.3 6100 to 127.45.0.2 4100";
        assertThat(story(session))
                .containsExactly(
                        "1 DISABLED 127.45.0.3 6000 to 127.45.0.2 4000",
                        "1 DISABLED" + moved,
                        "1 ENABLED" + moved,
                        "1 ENABLED-DOWNLINK" + moved,
                        "1 ENABLED" + moved + ", 2 ENABLED 127.45.0.3 6102 to 127.45.0.2 4102",
                        "1 ENABLED" + moved + ", 2 REMOVED",
                        "STR");
    }

    @Test
    void anOfferInTheResponseIsReservedWithItsAnswerInTheAck() {
        Outgoing sent = alice.invites(bob.identity(), Edits.noBody());
        Incoming invite = bob.receives(INVITE).answers(200, audio(BOB, 6000));
        SipResponse offer = sent.receives(200);
        sent.dialog().acks(offer, audio(ALICE, 4000));

        assertThat(story(sessionOf(ALICE))).containsExactly("1 ENABLED 127.45.0.3 6000 to 127.45.0.2 4000");
        assertThat(story(sessionOf(BOB))).containsExactly("1 ENABLED 127.45.0.2 4000 to 127.45.0.3 6000");
        sent.dialog().hangsUpOn(invite.dialog());
    }

    @Test
    void forksShareTheCallersSessionUntilOneAnswers() {
        Phone tablet = lab.network.phone(bob.account()).at("127.45.0.4").registered();
        Outgoing sent = alice.invites(bob.identity(), audio(ALICE, 4000));
        Incoming first = bob.receives(INVITE).answers(183, audio(BOB, 6000));
        String session = sessionOf(ALICE);
        Incoming second = tablet.receives(INVITE).answers(183, audio("127.45.0.4", 8000));
        awaitRequests(session, 2);
        String losers = sessionOf("127.45.0.4");

        first.answers(200, audio(BOB, 6000));
        Dialog caller = sent.isAnswered();
        tablet.receives(CANCEL).answers(200);
        second.answers(487);
        awaitRequests(losers, 2);
        awaitRequests(session, 3);

        assertThat(story(losers)).endsWith("STR");
        assertThat(story(session))
                .containsExactly(
                        "1 DISABLED 127.45.0.3 6000 to 127.45.0.2 4000",
                        "forked: 1 DISABLED 127.45.0.4 8000 to 127.45.0.2 4000",
                        "1 ENABLED 127.45.0.3 6000 to 127.45.0.2 4000");
        caller.hangsUpOn(first.dialog());
    }

    @ParameterizedTest
    @ValueSource(ints = {486, 487})
    void aCallThatFailsOrIsCancelledEndsItsSessions(int status) {
        Outgoing sent = alice.invites(bob.identity(), audio(ALICE, 4000));
        Incoming invite = bob.receives(INVITE).answers(183, audio(BOB, 6000));
        List<String> sessions = List.of(sessionOf(ALICE), sessionOf(BOB));
        if (status == 487) {
            sent.cancels();
            bob.receives(CANCEL).answers(200);
        }
        invite.answers(status);
        sent.receives(status);
        lab.awaitsNoSession();

        assertThat(sessions)
                .allSatisfy(session -> assertThat(story(session)).hasSize(2).endsWith("STR"));
    }

    @Test
    void aLostBearerEndsTheCallButOneOutOfReachDoesNot() {
        Call call = lab.call();
        String session = sessionOf(BOB);
        assertThat(pcrf.asks(Rx.RE_AUTH, session, Rx.SPECIFIC_ACTION.of(Rx.LOSS_OF_BEARER))
                        .result())
                .isEqualTo(Result.SUCCESS);
        alice.receivesNothingBeforeMarkerFrom(bob);

        assertThat(pcrf.asks(Rx.ABORT_SESSION, session, Rx.ABORT_CAUSE.of(0)).result())
                .isEqualTo(Result.SUCCESS);

        Lab.endsBothWays(call);
        lab.awaitsNoSession();
        assertThat(pcrf.heard())
                .filteredOn(message -> message.avps().text(Base.SESSION_ID).equals(session))
                .extracting(DiameterMessage::command)
                .containsExactly(265, 258, 274, 275);
        assertThat(lab.headline(call.callId())).contains("127.45.0.3 has lost its bearer (BEARER_RELEASED)");
        assertThat(pcrf.asks(Rx.ABORT_SESSION, session, Rx.ABORT_CAUSE.of(0)).result())
                .isEqualTo(Result.UNKNOWN_SESSION_ID);
    }

    @Test
    void onlyTheReleaseOfTheAudiosBearerEndsTheCall() {
        Call call = lab.call();
        String session = sessionOf(ALICE);
        reinvite(
                call.caller(),
                bob,
                audio(ALICE, 4000, "m=video 4002 RTP/AVP 31"),
                audio(BOB, 6000, "m=video 6002 RTP/AVP 31"));
        awaitRequests(session, 2);
        Avp released = Rx.SPECIFIC_ACTION.of(Rx.RELEASE_OF_BEARER);

        pcrf.asks(Rx.RE_AUTH, session, released, Rx.FLOWS.of(Rx.MEDIA_COMPONENT_NUMBER.of(2)));
        alice.receivesNothingBeforeMarkerFrom(bob);
        pcrf.asks(Rx.RE_AUTH, session, released, Rx.FLOWS.of(Rx.MEDIA_COMPONENT_NUMBER.of(1)));

        Lab.endsBothWays(call);
    }

    @Test
    void aPhoneOutsideThePacketCoreCallsWithoutABearer() {
        pcrf.on(
                Rx.AA,
                aar -> List.of((addressIn(aar).equals(ALICE)
                                ? Rx.IP_CAN_SESSION_NOT_AVAILABLE
                                : Rx.REQUESTED_SERVICE_NOT_AUTHORIZED)
                        .avp()));

        Call call = lab.call();

        lab.awaitsInTrace(call.callId(), "The PCRF knows no data session for 127.45.0.2");
        lab.awaitsInTrace(call.callId(), "a PCC rule of QCI 1");
        call.callerHangsUp();
        lab.awaitsNoSession();
        assertThat(requests()).noneMatch(request -> request.is(Rx.SESSION_TERMINATION));
    }

    @Test
    void aPhoneCannotNameAnothersAddressInItsSdp() {
        pcrf.on(Rx.AA, aar -> List.of(Rx.IP_CAN_SESSION_NOT_AVAILABLE.avp()));

        Call call = Call.plain(alice.invites(bob.identity(), audio("127.45.0.9", 4000)), bob);

        lab.awaitsInTrace(call.callId(), "as 127.45.0.9, as its SDP says, set media.bearer-address to sdp");
        assertThat(requests().map(RxIT::addressIn)).contains(ALICE).doesNotContain("127.45.0.9");
        call.callerHangsUp();
    }

    @Test
    void aSessionThatThePcrfHasForgottenIsOpenedAgain() {
        Call call = lab.call();
        String session = sessionOf(ALICE);
        pcrf.on(
                Rx.AA,
                aar -> aar.avps().find(Rx.SPECIFIC_ACTION).isPresent()
                        ? SUCCESS
                        : List.of(Result.UNKNOWN_SESSION_ID.avp()));

        reinvite(call.caller(), bob, audio(ALICE, 4100), audio(BOB, 6000));

        awaitRequests(session, 3);
        call.callerHangsUp();
        lab.awaitsNoSession();
        assertThat(story(session)).hasSize(4).endsWith("1 ENABLED 127.45.0.3 6000 to 127.45.0.2 4100", "STR");
    }

    @Test
    void sessionsEndAlsoAfterACrash() {
        Call answered = lab.call();
        List<String> kept = List.of(sessionOf(ALICE), sessionOf(BOB));
        int from = heardBefore;
        heardBefore = pcrf.heard().size();
        alice.invites(bob.identity(), audio(ALICE, 4200));
        bob.receives(INVITE).answers(183, audio(BOB, 6200));
        List<String> ringing = List.of(sessionOf(ALICE), sessionOf(BOB));
        heardBefore = from;
        // Writes keep their order, so all earlier ones are on disk once this is.
        alice.registers();

        node.kill();
        node.start();

        ringing.forEach(session -> awaitRequests(session, 2));
        assertThat(ringing).allSatisfy(session -> assertThat(story(session)).endsWith("STR"));
        reinvite(answered.callee(), alice, audio(BOB, 6000, "a=inactive"), audio(ALICE, 4000, "a=inactive"));
        kept.forEach(session -> awaitRequests(session, 2));
        answered.calleeHangsUp();
        lab.awaitsNoSession();
        assertThat(story(kept.get(0)))
                .endsWith("1 DISABLED 127.45.0.3 6000 to 127.45.0.2 4000", "STR")
                .hasSize(3);
        assertThat(story(kept.get(1))).endsWith("STR").hasSize(3);
    }

    private static void reinvite(
            Dialog from, Phone to, UnaryOperator<SipRequest> offer, UnaryOperator<SipResponse> answer) {
        Outgoing sent = from.sends(INVITE, offer);
        Incoming invite = to.receives(INVITE).answers(200, answer);
        sent.isAnswered();
        invite.receivesAck();
    }

    private Stream<DiameterMessage> requests() {
        return pcrf.heard().stream()
                .skip(heardBefore)
                .filter(message -> message.isRequest() && message.application() == Rx.ID);
    }

    /** Waits for the first AAR about an address. */
    private String sessionOf(String address) {
        return await().until(
                        () -> requests()
                                .filter(request -> addressIn(request).equals(address))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow()
                .avps()
                .text(Base.SESSION_ID);
    }

    static String addressIn(DiameterMessage request) {
        return request.avps()
                .find(Rx.FRAMED_IP_ADDRESS)
                .map(avp -> NetUtil.bytesToIpAddress(avp.bytes()))
                .orElse("");
    }

    private void awaitRequests(String session, int count) {
        await().untilAsserted(() -> assertThat(story(session)).hasSize(count));
    }

    /** Each request of a session: the number, status and downlink of its components, or STR. */
    private List<String> story(String session) {
        return requests()
                .filter(request -> request.avps().text(Base.SESSION_ID).equals(session))
                .map(request -> request.is(Rx.SESSION_TERMINATION)
                        ? "STR"
                        : (request.avps().number(Rx.SIP_FORKING_INDICATION, 0) == 1 ? "forked: " : "")
                                + request.avps().all(Rx.MEDIA_COMPONENT_DESCRIPTION).stream()
                                        .map(avp -> describe(avp.members()))
                                        .collect(Collectors.joining(", ")))
                .toList();
    }

    private static String describe(Avps component) {
        return component.number(Rx.MEDIA_COMPONENT_NUMBER, 0) + " "
                + Rx.FLOW_STATUS.meanings().get(component.number(Rx.FLOW_STATUS, -1))
                + component
                        .group(Rx.MEDIA_SUB_COMPONENT)
                        .text(Rx.FLOW_DESCRIPTION)
                        .replace("permit out 17 from", "");
    }
}

package waypost.server.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.NOTIFY;
import static waypost.sip.Methods.PRACK;
import static waypost.sip.Methods.REGISTER;
import static waypost.sip.Methods.SUBSCRIBE;
import static waypost.sip.Methods.UPDATE;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Packet;
import waypost.server.phone.Phone;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** A hosted application as proxy, back-to-back user agent and user agent. The caller's name picks its servlet. */
class ApplicationCallsIT {
    private static final String INFO = "INFO";
    private static final String SEEN = "X-Seen";
    private static final String TERMINATING = "seen TERMINATING";

    private final Network net = HostingNode.network();
    private final Criteria served = new Criteria(net, War.CALLS, 1);

    private static void assertSeen(SipMessage<?>... messages) {
        assertThat(messages)
                .allSatisfy(message ->
                        assertThat(message.header(SEEN)).as(message.toString()).isEqualTo(TERMINATING));
    }

    @Test
    void aProxySeesEveryMessageOfAPreconditionCallInOneSession() {
        Phone alice = net.registered("alice");
        Phone bob = served.registered("bob", INVITE);

        Outgoing sent = Call.offerPreconditions(alice, bob.identity(), Edits.none());
        Incoming invite = bob.receives(INVITE).answersReliably(183);
        SipResponse progress = sent.receives(183);
        Outgoing prack = sent.dialog().pracks(progress);
        assertSeen(invite.request(), progress, bob.receives(PRACK).answers(200).request(), prack.receives(200));
        Outgoing update = invite.dialog().sends(UPDATE);
        assertSeen(alice.receives(UPDATE).answers(200).request(), update.receives(200));
        invite.answers(200);
        SipResponse answer = sent.receives(200);
        sent.dialog().acks(answer, Edits.none());
        assertSeen(answer, invite.receivesAck());
        Call again = Call.answered(invite.dialog().sends(INVITE), alice.receives(INVITE));
        assertSeen(again.invite(), again.answer(), invite.dialog().hangsUpOn(sent.dialog()));

        assertThat(net.api().trace(sent.callId()).get("lanes").findValuesAsText("name"))
                .containsOnlyOnce(War.CALLS);
        assertThat(invite.request().headers("Record-Route").toString()).doesNotContain("127.0.0.1");
    }

    @Test
    void aCallPassesTheSameProxyOnBothSides() {
        Call call = served.registered("alice", INVITE).callsWithPreconditions(served.registered("bob", INVITE));

        assertSeen(call.invite());
        assertThat(call.answer().header(SEEN)).isEqualTo("seen ORIGINATING");
        assertSeen(call.callerHangsUp());
    }

    @Test
    void cancelPassesAfterAPrackAndAnUpdate() {
        Phone bob = served.registered("bob", INVITE);
        Outgoing sent = Call.offerPreconditions(net.registered("alice"), bob.identity(), Edits.none());
        Incoming invite = bob.receives(INVITE).answersReliably(183);
        Call.acknowledge(183, sent, invite);
        Outgoing update = sent.dialog().sends(UPDATE);
        bob.receives(UPDATE).answers(200);
        update.receives(200);

        sent.cancels().receives(200);

        bob.receives(CANCEL);
        invite.answers(487);
        sent.receives(487);
    }

    @Test
    void aFinalResponseIsKeptThoughItsCallsQueueIsFull() {
        Phone alice = net.registered("alice");
        Phone bob = served.registered("bob", INVITE);
        Outgoing sent = alice.invites(bob);
        Incoming invite = bob.receives(INVITE).answers(183, Edits.header("X-Hold", "yes"));
        for (int i = 0; i < CallQueues.MOST_EVENTS_OF_A_CALL + 10; i++) {
            invite.answers(180);
        }
        invite.answers(486).receivesAck();

        alice.invites(bob.identity(), Edits.header("X-Release", "yes")).receives(403);

        sent.receives(486);
    }

    @Test
    void theAnswerPassesAfterARefusedUpdate() {
        Phone bob = served.registered("bob", INVITE);
        Outgoing sent = net.registered("alice").invites(bob);
        Incoming invite = bob.receives(INVITE).answers(180);
        sent.receives(180);
        Outgoing update = sent.dialog().sends(UPDATE);
        bob.receives(UPDATE).answers(488);
        update.receives(488);

        Call.answered(sent, invite).callerHangsUp();
    }

    @Test
    void aRepeatedAnswerPassesAsEditedAndAnotherForksIsSeen() {
        Phone alice = net.registered("alice");
        Phone bob = served.registered("bob", INVITE);
        Outgoing sent = alice.invites(bob);
        Incoming invite = bob.receives(INVITE).answers(200);
        SipResponse first = sent.receives(200);

        // With no ACK, the callee repeats it.
        await().until(() -> answersAt(alice, sent).size() >= 2);
        assertSeen(answersAt(alice, sent).toArray(SipMessage<?>[]::new));
        Dialog dialog = sent.dialog();
        dialog.acks(first, Edits.none());
        invite.receivesAck();

        Incoming fork = invite.anotherFork().answers(200);
        SipResponse second = sent.receives(200);
        assertThat(second.toTag()).isNotEqualTo(first.toTag());
        sent.dialog().acks(second, Edits.none());
        assertSeen(
                second, fork.receivesAck(), sent.dialog().hangsUpOn(fork.dialog()), dialog.hangsUpOn(invite.dialog()));
    }

    private static List<SipResponse> answersAt(Phone caller, Outgoing sent) {
        return caller.packets().stream()
                .map(Packet::message)
                .filter(message -> message instanceof SipResponse response
                        && response.isSuccess()
                        && response.callId().equals(sent.callId()))
                .map(SipResponse.class::cast)
                .toList();
    }

    @Test
    void eachForkGetsItsOwnPrackAndTheLoserIsCancelled() {
        Phone alice = net.registered("alice");
        Phone bob = served.registered("bob", INVITE);
        Phone carol = net.registered("carol");

        Outgoing sent = Call.offerPreconditions(alice, bob.identity(), Edits.header("X-Also", carol.identity()));
        Incoming toBob = bob.receives(INVITE).answersReliably(183);
        Call.acknowledge(183, sent, toBob);
        Incoming toCarol = carol.receives(INVITE).answersReliably(183);
        Call.acknowledge(183, sent, toCarol);
        Call call = Call.answered(sent, toCarol);

        bob.receives(CANCEL);
        toBob.answers(487);
        assertSeen(call.calleeHangsUp());
    }

    @Test
    void insideADialogAServletRefusesOrThrowsAndAReinviteIsCancelled() {
        Phone bob = served.registered("bob", INVITE);
        Call call = net.registered("alice").calls(bob);

        call.caller().sends(INFO, Edits.header("X-Refuse", "yes")).receives(403);
        call.caller().sends(INFO, Edits.header("X-Throw", "yes")).receives(500);
        Outgoing reinvite = call.caller().sends(INVITE);
        Incoming arrived = call.callee().receives(INVITE).answers(180);
        reinvite.cancels().receives(200);
        bob.receives(CANCEL);
        arrived.answers(487);
        reinvite.receives(487);

        Outgoing bye = call.caller().sends(BYE, Edits.header("X-Throw", "yes"));
        call.callee().receives(BYE).answers(200);
        bye.receives(200);
        assertThat(bob.unreadRequests()).noneMatch(request -> request.is(INFO));
    }

    @Test
    void theDescriptorsProxyTimeoutEndsTheRinging() {
        Phone bob = new Criteria(net, "impatient", 1).registered("bob", INVITE);
        Outgoing sent = net.registered("alice").invites(bob);
        Incoming invite = bob.receives(INVITE).answers(180);

        bob.receives(CANCEL);
        invite.answers(487);
        sent.receives(408);
    }

    @Test
    void aProxyPassesAMessageAndASubscription() {
        Phone alice = net.registered("alice");
        Phone bob = served.registered("bob", MESSAGE);
        Outgoing message = alice.messages(bob.identity(), "Grüße");
        SipRequest arrived = bob.receives(MESSAGE).answers(200).request();
        assertSeen(arrived, message.receives(200));
        assertThat(arrived.body()).isEqualTo(message.request().body());

        Phone carol = served.registered("carol", SUBSCRIBE);
        Outgoing subscribe = alice.subscribes(carol.identity(), "kpml", Edits.header("Expires", "60"));
        Incoming asked = carol.receives(SUBSCRIBE).answers(200, Edits.header("Expires", "60"));
        subscribe.receives(200);
        Outgoing notify = asked.dialog().sends(NOTIFY, Edits.header("Subscription-State", "active;expires=60"));
        assertSeen(
                alice.receives(NOTIFY, request -> request.callId().equals(subscribe.callId()))
                        .answers(200)
                        .request(),
                notify.receives(200));
    }

    @Test
    void aB2buaBridgesAPreconditionCallWhoseLegsShareALadder() {
        Phone alice = net.registered("bridged");
        Call call = alice.callsWithPreconditions(served.registered("bob", INVITE));
        Call.answered(call.callee().sends(INVITE), call.caller().receives(INVITE));
        call.calleeHangsUp();

        assertThat(call.invite().callId()).isNotEqualTo(call.callId());
        assertThat(net.api().trace(call.callId()).toString())
                .contains(call.invite().callId());
    }

    @Test
    void aB2buaCancelsItsOtherLeg() {
        Phone bob = served.registered("bob", INVITE);
        Outgoing sent = net.registered("bridged").invites(bob);
        Incoming invite = bob.receives(INVITE).answers(180);
        sent.receives(180);

        sent.cancels();

        sent.receives(487);
        bob.receives(CANCEL);
        invite.answers(487);
    }

    @Test
    void aB2buaReachesTheSecondOfTwoPhonesThatRang() {
        Account account = served.subscriber("bob", INVITE);
        Phone desk = net.phone(account).registered();
        Phone mobile = net.phone(account).registered();
        Outgoing sent = net.registered("bridged").invites(desk);
        Incoming atDesk = desk.receives(INVITE).answers(180);
        sent.receives(180);

        Call call = Call.plain(sent, mobile);

        desk.receives(CANCEL);
        atDesk.answers(487);
        call.calleeHangsUp();
    }

    @Test
    void aServiceIdentityIsAnsweredAndHungUpOn() {
        Account service = net.newAccount("echo");
        net.api()
                .put(
                        "/api/v1/subscribers/" + service.privateId(),
                        Map.of(
                                "publicIds",
                                List.of(service.uri().toString()),
                                "applicationServer",
                                "sip:" + War.CALLS + "@apps.ims.test"));
        Phone alice = net.registered("answered");

        Dialog first = alice.invites(service.uri().toString()).isAnswered();
        first.sends(BYE).receives(200);
        Dialog second = alice.invites(service.uri().toString()).isAnswered();
        second.sends(INFO).receives(200);
        second.receives(BYE).answers(200);
    }

    @Test
    void aThirdPartyRegisterIsAnsweredWithANewRequest() {
        Phone alice = served.registered("alice", REGISTER);

        assertThat(alice.receives(MESSAGE).answers(200).request().bodyText()).isEqualTo("Welcome");
    }

    @Test
    void aCallFromAnotherNetworkPasses() {
        Phone bob = served.registered("bob", INVITE);
        Phone outsider = Network.peer("bridged", "other.test", Layout.UNTRUSTED)
                .through(net.icscf().sip())
                .open();

        outsider.calls(bob).callerHangsUp();
    }
}

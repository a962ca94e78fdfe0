package waypost.dialog;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.CALL_ID;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.CSEQ;
import static waypost.sip.HeaderNames.EXPIRES;
import static waypost.sip.HeaderNames.FROM;
import static waypost.sip.HeaderNames.REASON;
import static waypost.sip.HeaderNames.RECORD_ROUTE;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.SESSION_EXPIRES;
import static waypost.sip.HeaderNames.SUBSCRIPTION_STATE;
import static waypost.sip.Methods.ACK;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INFO;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.NOTIFY;
import static waypost.sip.Methods.PRACK;
import static waypost.sip.Methods.SUBSCRIBE;
import static waypost.sip.Methods.UPDATE;

import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import waypost.dialog.ProxyRig.Sent;
import waypost.server.phone.Edits;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

class DialogsTest {
    private static final NameAddress ALICE = NameAddress.parse("<sip:alice@ims.test>;tag=a");
    private static final NameAddress BOB = NameAddress.parse("<sip:bob@ims.test>");

    private ProxyRig proxy = new ProxyRig();
    private String entry;

    @Test
    void aCallLastsForHoursAndLeavesNothingBehind() {
        call(Edits.none());
        proxy.pass(ofHours(23));
        proxy.forwards(fromBob(BYE, "b")).answer(200, "", Edits.none());

        assertThat(proxy.sent).isEmpty();
        assertThat(proxy.tracked()).isZero();
        assertThat(proxy.receive(fromAlice(INFO, "b"))).isEqualTo(481);
    }

    @Test
    void theMaximumAgeEndsACallWithAByeEachWayInTheOthersName() {
        Sent invite = begin(initial(INVITE).withValues(RECORD_ROUTE, List.of("<sip:a2;lr>", "<sip:a1;lr>")));
        invite.answer(
                200,
                "b",
                ok -> ok.push(RECORD_ROUTE, Uri.parse("sip:b1;lr")).push(RECORD_ROUTE, Uri.parse("sip:b2;lr")));
        proxy.forwards(fromAlice(ACK, "b"));
        proxy.forwards(fromBob(INFO, "b")).answer(200, "", Edits.none());
        proxy.pass(ofHours(24));

        SipRequest toAlice = proxy.sent.remove().request();
        assertThat(toAlice.startLine()).isEqualTo("BYE sip:alice@127.0.0.2 SIP/2.0");
        assertThat(toAlice.values(ROUTE)).containsExactly("<sip:a2;lr>", "<sip:a1;lr>");
        assertThat(List.of(toAlice.fromTag(), toAlice.toTag(), toAlice.header(CSEQ)))
                .containsExactly("b", "a", "71 BYE");
        SipRequest toBob = proxy.sent.remove().request();
        assertThat(toBob.startLine()).isEqualTo("BYE sip:bob@127.0.0.3 SIP/2.0");
        assertThat(toBob.values(ROUTE)).containsExactly("<sip:b1;lr>", "<sip:b2;lr>");
        assertThat(List.of(toBob.fromTag(), toBob.toTag(), toBob.header(CSEQ))).containsExactly("a", "b", "9 BYE");
        assertThat(toBob.header(REASON)).contains("maximum age");
        assertThat(proxy.tracked()).isZero();
    }

    @Test
    void aSessionLivesOnlyWhileItIsRefreshed() {
        call(Edits.header(SESSION_EXPIRES, "90;refresher=uac"));
        proxy.pass(ofSeconds(80));
        proxy.forwards(fromAlice(UPDATE, "b")).answer(200, "", Edits.header(SESSION_EXPIRES, "90"));
        proxy.pass(ofSeconds(89));
        assertThat(proxy.sent).isEmpty();

        proxy.pass(ofSeconds(1));
        assertThat(proxy.sent).extracting(bye -> bye.request().method()).containsExactly(BYE, BYE);
        assertThat(proxy.tracked()).isZero();
    }

    @Test
    void anAnswerThatIsNeverAcknowledgedIsReleased() {
        begin(initial(INVITE)).answer(200, "b", Edits.none());
        proxy.pass(ofSeconds(64));
        assertThat(proxy.sent).hasSize(2);
    }

    @Test
    void aCallWhosePeerIsGoneIsReleasedUnlessItRecovers() {
        call(Edits.none());
        proxy.forwards(fromAlice(UPDATE, "b")).answer(408, "", Edits.none());
        proxy.forwards(fromAlice(UPDATE, "b")).answer(200, "", Edits.none());
        proxy.pass(ofSeconds(64));
        assertThat(proxy.sent).isEmpty();

        proxy.forwards(fromAlice(INVITE, "b")).answer(481, "", Edits.none());
        proxy.forwards(fromAlice(ACK, "b"));
        proxy.pass(ofSeconds(64));
        assertThat(proxy.sent).hasSize(2);
    }

    @Test
    void aRepeated200DoesNotReviveAnEndedCallButItsAckStillPasses() {
        Sent invite = begin(initial(INVITE));
        invite.answer(200, "b", Edits.none());
        proxy.forwards(fromAlice(BYE, "b")).answer(200, "", Edits.none());
        invite.answer(200, "b", Edits.none());

        proxy.forwards(fromAlice(ACK, "b"));
        assertThat(proxy.tracked()).isZero();
    }

    @Test
    void eachForkHasItsOwnDialogAndALoserCanStillAnswer() {
        Sent invite = begin(initial(INVITE));
        invite.answer(183, "b", Edits.none());
        invite.answer(183, "c", Edits.none());
        proxy.forwards(fromAlice(PRACK, "c"));
        assertThat(proxy.receive(fromAlice(PRACK, "made-up"))).isEqualTo(481);

        invite.answer(200, "b", Edits.none());
        assertThat(proxy.receive(fromAlice(UPDATE, "c"))).isEqualTo(481);
        invite.answer(200, "c", Edits.none());
        proxy.forwards(fromAlice(BYE, "c")).answer(200, "", Edits.none());
        proxy.forwards(fromAlice(INFO, "b"));
    }

    @Test
    void aFailedCallLeavesNothingBehind() {
        Sent invite = begin(initial(INVITE));
        invite.answer(180, "b", Edits.none());
        invite.answer(486, "b", Edits.none());
        assertThat(proxy.tracked()).isZero();
    }

    @Test
    void aRingingCallIsReleasedByCancel() {
        Sent invite = begin(initial(INVITE));
        invite.answer(180, "b", Edits.none());

        assertThat(proxy.dialogs.release("bob", "Gone")).isZero();
        assertThat(proxy.dialogs.release("alice", "Gone")).isOne();
        assertThat(invite.cancelReasons()).containsExactly("SIP;cause=480;text=\"Gone\"");
    }

    @Test
    void aSealServesOnlyItsOwnCall() {
        call(Edits.none());
        assertThat(proxy.receive(fromAlice(BYE, "b").with(CALL_ID, "another"))).isEqualTo(403);
        assertThat(proxy.receive(fromAlice(BYE, "b").with(FROM, "<sip:alice@ims.test>;tag=x")))
                .isEqualTo(403);
        assertThat(proxy.receive(fromAlice(BYE, "b").with(ROUTE, "<sip:scscf@127.0.0.1;lr>")))
                .isEqualTo(481);
    }

    @Test
    void aNotifyMayOvertakeThe200AndIsRecordRouted() {
        Sent subscribe = begin(initial(SUBSCRIBE));
        Sent notify = proxy.forwards(fromBob(NOTIFY, "b").with(SUBSCRIPTION_STATE, "active;expires=600"));
        assertThat(notify.request().values(RECORD_ROUTE)).containsExactly(entry);
        notify.answer(200, "", Edits.none());
        subscribe.answer(200, "b", Edits.header(EXPIRES, "600"));

        proxy.pass(ofSeconds(600));
        assertThat(proxy.tracked()).isOne();
        proxy.pass(ofSeconds(64));
        assertThat(proxy.tracked()).isZero();
        assertThat(proxy.sent).isEmpty();
    }

    @Test
    void aFetchIsOverOnceItsNotifyAndIts200HavePassed() {
        Sent subscribe = begin(initial(SUBSCRIBE));
        proxy.forwards(fromBob(NOTIFY, "b").with(SUBSCRIPTION_STATE, "terminated"))
                .answer(200, "", Edits.none());
        subscribe.answer(200, "b", Edits.header(EXPIRES, "0"));
        assertThat(proxy.tracked()).isZero();
    }

    @Test
    void aCallFromBeforeARestartIsAdoptedAndCanBeReleased() {
        call(Edits.none());
        proxy = new ProxyRig();
        proxy.forwards(fromAlice(INVITE, "b")).answer(200, "", Edits.none());
        proxy.forwards(fromBob(INFO, "b"));

        Calls calls = new Calls(proxy, List.of(proxy.dialogs));
        assertThat(calls.list().join()).extracting(Call::from).containsExactly("sip:alice@ims.test");
        assertThat(calls.release("call").join()).isTrue();
        assertThat(proxy.sent).extracting(bye -> bye.request().header(CSEQ)).containsExactly("71 BYE", "9 BYE");
    }

    @Test
    void aCallIsKnownAgainEvenIfANotifyComesFirstAfterTheRestart() {
        call(Edits.none());
        proxy = new ProxyRig();
        proxy.forwards(fromBob(NOTIFY, "b").with(SUBSCRIPTION_STATE, "active;expires=60"));
        proxy.forwards(fromAlice(INVITE, "b")).answer(200, "", Edits.none());
        proxy.pass(ofHours(1));
        assertThat(new Calls(proxy, List.of(proxy.dialogs)).list().join()).hasSize(1);
    }

    @Test
    void anAdoptedCallThatHasEndedIsNotAdoptedAgain() {
        call(Edits.none());
        proxy = new ProxyRig();
        proxy.forwards(fromBob(BYE, "b")).answer(200, "", Edits.none());
        assertThat(proxy.receive(fromAlice(INFO, "b"))).isEqualTo(481);
    }

    @Test
    void aCallCannotStartInsideASubscription() {
        begin(initial(SUBSCRIBE)).answer(200, "b", Edits.header(EXPIRES, "600"));
        assertThat(proxy.receive(fromAlice(INVITE, "b"))).isEqualTo(481);
        proxy.forwards(fromAlice(SUBSCRIBE, "b"));
    }

    @Test
    void theTableIsBounded() {
        proxy = new ProxyRig("dialog.limit=1");
        call(Edits.none());
        assertThat(proxy.receive(initial(INVITE).with(CALL_ID, "second"))).isEqualTo(503);
    }

    @Test
    void aCallerWhoFillsTheShareOfTheHeapIsRefusedUntilTheCallsEndAndShutsOutNobody() {
        proxy = new ProxyRig(1_000_000);
        Uri large = Uri.sip("x".repeat(50_000), BOB.uri().hostPort());
        SipRequest invite = initial(INVITE).withUri(large);
        for (int round = 0; round < 2; round++) {
            for (int i = 0; i < 10; i++) {
                assertThat(proxy.receive(invite.with(CALL_ID, round + "-" + i))).isZero();
            }
            assertThat(proxy.receive(initial(INVITE))).isEqualTo(503);
            assertThat(proxy.receive(initial(INVITE).with(FROM, "<sip:carol@ims.test>;tag=c")))
                    .isZero();

            while (!proxy.sent.isEmpty()) {
                proxy.sent.remove().answer(486, "b", Edits.none());
            }
            assertThat(proxy.tracked()).isZero();
        }
    }

    @Test
    void callsThatSwellWithTheirAnswersCannotPassTheShareOfTheHeap() {
        proxy = new ProxyRig(200_000);
        String contact = "<sip:" + "x".repeat(7_000) + "@127.0.0.3>";
        for (int i = 0; i < 40; i++) {
            assertThat(proxy.receive(initial(INVITE).with(CALL_ID, "call-" + i)))
                    .isZero();
        }

        while (!proxy.sent.isEmpty()) {
            proxy.sent.remove().answer(200, "b", Edits.header(CONTACT, contact));
        }

        assertThat(proxy.tracked()).isBetween(5, 250_000 / 7_000);
    }

    private void call(UnaryOperator<SipResponse> answer) {
        begin(initial(INVITE)).answer(200, "b", answer);
        proxy.forwards(fromAlice(ACK, "b"));
    }

    private Sent begin(SipRequest initial) {
        Sent sent = proxy.forwards(initial);
        entry = sent.request().header(RECORD_ROUTE);
        return sent;
    }

    private static SipRequest initial(String method) {
        return SipRequest.of(method, BOB.uri(), ALICE, BOB, "call", 7).with(CONTACT, "<sip:alice@127.0.0.2>");
    }

    private SipRequest fromAlice(String method, String tag) {
        return SipRequest.of(method, Uri.parse("sip:bob@127.0.0.3"), ALICE, BOB.withParam("tag", tag), "call", 8)
                .with(ROUTE, entry);
    }

    private SipRequest fromBob(String method, String tag) {
        return SipRequest.of(method, Uri.parse("sip:alice@127.0.0.2"), BOB.withParam("tag", tag), ALICE, "call", 70)
                .with(ROUTE, entry);
    }
}

package waypost.flows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.REFER_TO;
import static waypost.sip.HeaderNames.SUBSCRIPTION_STATE;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INFO;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.NOTIFY;
import static waypost.sip.Methods.REFER;
import static waypost.sip.Methods.UPDATE;

import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Offers;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

class InDialogFlowIT extends OnBothLayouts {
    private Dialog caller;
    private Dialog callee;

    @BeforeEach
    void call() {
        Call call = alice.callsWithPreconditions(bob);
        caller = call.caller();
        callee = call.callee();
    }

    @Test
    void eitherSideCanPutTheCallOnHold() {
        UnaryOperator<SipRequest> hold = Edits.sdp(Offers.audio(alice) + "a=sendonly");

        Call byCaller = Call.answered(caller.sends(INVITE, hold), callee.receives(INVITE));
        Call byCallee = Call.answered(callee.sends(INVITE, hold), caller.receives(INVITE));

        assertThat(List.of(byCaller, byCallee))
                .allMatch(call -> call.invite().bodyText().contains("a=sendonly"));
        caller.hangsUpOn(callee);
    }

    @Test
    void aReInviteMovesTheRemoteTarget() {
        bob.usesContact(bob.contact().withParam("moved", "1"));
        Call.answered(callee.sends(INVITE), caller.receives(INVITE));

        assertThat(caller.hangsUpOn(callee).uri()).isEqualTo(bob.contact());
    }

    @Test
    void aRefusedReInviteLeavesTheCallUp() {
        Outgoing reInvite = caller.sends(INVITE);
        callee.receives(INVITE).answers(488).receivesAck();
        reInvite.receives(488);

        callee.hangsUpOn(caller);
    }

    @Test
    void aCancelledReInviteLeavesTheCallUp() {
        Outgoing reInvite = caller.sends(INVITE);
        Incoming arrived = callee.receives(INVITE);
        reInvite.cancels().receives(200);
        callee.receives(Methods.CANCEL).answers(200);
        arrived.answers(487);
        reInvite.receives(487);

        caller.hangsUpOn(callee);
    }

    @Test
    void crossingReInvitesBothGet491AndARetryWorks() {
        Outgoing fromCaller = caller.sends(INVITE);
        Outgoing fromCallee = callee.sends(INVITE);
        Incoming atCallee = callee.receives(INVITE);
        caller.receives(INVITE).answers(491);
        atCallee.answers(491);
        fromCaller.receives(491);
        fromCallee.receives(491);

        Call.answered(caller.sends(INVITE), callee.receives(INVITE)).callerHangsUp();
    }

    @Test
    void crossingRequestsWithTheSameCSeqStayApart() {
        UnaryOperator<SipRequest> sameNumber = Edits.header(HeaderNames.CSEQ, "50 UPDATE");
        Outgoing fromCaller = caller.sends(UPDATE, sameNumber);
        Outgoing fromCallee = callee.sends(UPDATE, sameNumber);
        Incoming atCallee = callee.receives(UPDATE);
        caller.receives(UPDATE).answers(200);
        atCallee.answers(491);

        fromCaller.receives(491);
        fromCallee.receives(200);
    }

    @Test
    void crossingByesAreBothAnswered() {
        Outgoing fromCaller = caller.sends(BYE);
        Incoming atCallee = callee.receives(BYE);
        alice.always(BYE, bye -> bye.answers(200));
        Outgoing fromCallee = callee.sends(BYE);

        assertThat(fromCallee.receivesFinal().status()).isIn(200, 481);
        atCallee.answers(200);
        fromCaller.receives(200);
    }

    @Test
    void infoCarriesItsBodyEitherWay() {
        UnaryOperator<SipRequest> digit = Edits.body("application/dtmf-relay", "Signal=5\r\nDuration=160\r\n");
        Outgoing fromCaller = caller.sends(INFO, digit);
        Outgoing fromCallee = callee.sends(INFO, digit);

        assertThat(callee.receives(INFO).answers(200).request().body())
                .isEqualTo(fromCaller.request().body());
        assertThat(caller.receives(INFO).answers(200).request().body())
                .isEqualTo(fromCallee.request().body());
        fromCaller.receives(200);
        fromCallee.receives(200);
    }

    @Test
    void referTransfersTheCallAndItsLastNotifyOutlivesTheBye() {
        Phone carol = network.registered("carol");
        Outgoing refer = caller.sends(REFER, Edits.header(REFER_TO, "<" + carol.identity() + ">"));
        Uri target =
                callee.receives(REFER).answers(202).request().address(REFER_TO).uri();
        refer.receives(202);
        reportProgress("active;expires=60", "SIP/2.0 100 Trying");
        caller.hangsUpOn(callee);

        Call transferred = Call.plain(bob.invites(target.toString()), carol);
        reportProgress("terminated;reason=noresource", "SIP/2.0 200 OK");
        transferred.calleeHangsUp();
    }

    @Test
    void anEndedCallAcceptsNoMoreRequests() {
        caller.hangsUpOn(callee);

        caller.sends(INFO).receives(481);
        callee.sends(INVITE).receives(481);
        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    private void reportProgress(String state, String fragment) {
        Outgoing notify = callee.sends(
                NOTIFY,
                request -> request.with(HeaderNames.EVENT, "refer")
                        .with(SUBSCRIPTION_STATE, state)
                        .withBody("message/sipfrag", (fragment + "\r\n").getBytes(UTF_8)));
        assertThat(caller.receives(NOTIFY).answers(200).request().bodyText()).startsWith(fragment);
        notify.receives(200);
    }
}

package waypost.trace.report;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.trace.Script.ALICE;
import static waypost.trace.Script.BOB;
import static waypost.trace.Script.PCSCF;
import static waypost.trace.Script.SCSCF;
import static waypost.trace.Script.invite;
import static waypost.trace.Script.request;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.net.Cause;
import waypost.sip.SipRequest;
import waypost.sip.Uri;
import waypost.trace.Script;

class SummaryTest {
    private static final Cause GONE = Cause.of("flow-closed", "Bob's tablet has closed its connection.");

    private final Script script = new Script();
    private final SipRequest invite = invite("call");

    private Summary summary() {
        return script.report("call").summary();
    }

    @Test
    void aPhonesOwnRefusalIsTheCauseEvenIfAnotherForkFailedLater() {
        script.passes(invite, ALICE, PCSCF, SCSCF, PCSCF, BOB).passes(invite, SCSCF, PCSCF);
        script.passes(invite.response(486), BOB, PCSCF, SCSCF);
        script.buffer.failure("call", PCSCF, 430, GONE);
        script.passes(invite.response(430), PCSCF, SCSCF).passes(invite.response(486), SCSCF, PCSCF, ALICE);

        assertThat(summary().headline()).isEqualTo("bob is busy: the phone answered 486 Busy Here.");
        assertThat(summary().outcome()).isEqualTo(Outcome.FAILED);
    }

    @Test
    void aCauseIsFollowedThroughAChangeOfStatus() {
        script.passes(invite, ALICE, PCSCF, SCSCF, PCSCF);
        script.buffer.failure("call", PCSCF, 430, GONE);
        script.passes(invite.response(430), PCSCF, SCSCF).passes(invite.response(480), SCSCF, PCSCF, ALICE);

        assertThat(summary().cause()).isEqualTo(GONE);
        assertThat(summary().status()).isEqualTo(480);
    }

    @Test
    void aFailedForkDoesNotFailACallThatAnotherAnswers() {
        script.passes(invite, ALICE, PCSCF, SCSCF, PCSCF, BOB);
        script.buffer.failure("call", PCSCF, 430, GONE);
        script.passes(invite.response(430), PCSCF, SCSCF).passes(invite.response(200), BOB, PCSCF, SCSCF, PCSCF, ALICE);

        assertThat(summary().outcome()).isEqualTo(Outcome.SUCCEEDED);
        assertThat(summary().cause()).isNull();
    }

    @Test
    void aCancelledCallIsPutDownToTheCaller() {
        script.passes(invite, ALICE, PCSCF, BOB).passes(invite.cancel(List.of()), ALICE, PCSCF, BOB);
        script.passes(invite.cancel(List.of()).response(200), PCSCF, ALICE)
                .passes(invite.response(487), BOB, PCSCF, ALICE);

        assertThat(summary().headline()).isEqualTo("alice hung up after 0.0 s, before anyone answered.");
    }

    @Test
    void aChallengeIsNoFailureAndTheLatestAttemptCounts() {
        script.exchange(request("REGISTER", "call", 1), 401);
        assertThat(summary().outcome()).isEqualTo(Outcome.CHALLENGED);

        script.exchange(request("REGISTER", "call", 2), 200);
        assertThat(summary().outcome()).isEqualTo(Outcome.SUCCEEDED);

        script.exchange(request("REGISTER", "call", 3), 403);
        assertThat(summary().outcome()).isEqualTo(Outcome.FAILED);
    }

    @Test
    void aRolesOwnRequestThatNobodyAnswersHasFailed() {
        script.passes(request("NOTIFY", "call", 1), PCSCF, BOB).buffer.failure("call", PCSCF, 430, GONE);

        assertThat(summary().outcome()).isEqualTo(Outcome.FAILED);
        assertThat(summary().cause()).isEqualTo(GONE);
    }

    @Test
    void aRefusedReInviteDoesNotFailTheCall() {
        script.exchange(invite, 200).exchange(request("INVITE", "call", 2).with("To", "<sip:bob@ims.test>;tag=b"), 488);

        assertThat(summary().status()).isEqualTo(200);
    }

    @Test
    void theLegsOfABackToBackCallAreOneTraceWithOneCause() {
        SipRequest far = request("INVITE", "far", 7);
        script.passes(invite, ALICE, PCSCF).buffer.link("call", "far");
        script.passes(far, PCSCF, BOB).passes(far.response(603), BOB, PCSCF).passes(invite.response(603), PCSCF, ALICE);

        TraceReport report = script.report("far");
        assertThat(report.summary().cause().code()).isEqualTo("callee-declined");
        assertThat(report.messages().get(1).changes().added()).contains("Call-ID: far");
        assertThat(report.messages().get(1).changes().removed())
                .contains("Call-ID: call")
                .doesNotContain("Max-Forwards: 70");
    }

    @ParameterizedTest
    @CsvSource({
        "ALICE,1",
        "cal,1",
        "(212) 555-0102,1",
        "0012125550102,1",
        "tel:+1-212-555-0102,1",
        "555-0199,0",
        "carol,0"
    })
    void aCallIsFoundByUserNumberOrCallId(String text, int matches) {
        script.exchange(invite.withUri(Uri.parse("tel:+1-212-555-0102")), 486);

        assertThat(new TraceQuery(text, "", Outcome.FAILED, "").in(script.buffer))
                .hasSize(matches);
        assertThat(new TraceQuery(text, "", Outcome.SUCCEEDED, "").in(script.buffer))
                .isEmpty();
    }
}

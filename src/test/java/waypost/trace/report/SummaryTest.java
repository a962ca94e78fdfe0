package waypost.trace.report;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.trace.Script.ALICE;
import static waypost.trace.Script.BOB;
import static waypost.trace.Script.PCSCF;
import static waypost.trace.Script.SCSCF;
import static waypost.trace.Script.invite;
import static waypost.trace.Script.request;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.net.Cause;
import waypost.sip.SipRequest;
import waypost.sip.Uri;
import waypost.trace.Lane;
import waypost.trace.Script;

class SummaryTest {
    private static final Cause GONE = Cause.of("flow-closed", "Bob's tablet has closed its connection.");

    private static final Lane SERVER = new Lane(Lane.Kind.APPLICATION_SERVER, "AS", "192.0.2.30:5060");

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
    void aFailureThatANeighbourOnlyHandedBackIsNotItsOwn() {
        for (Lane.Kind kind : List.of(Lane.Kind.NODE, Lane.Kind.APPLICATION_SERVER, Lane.Kind.NETWORK)) {
            Lane neighbour = new Lane(kind, "neighbour", "192.0.2.20:5060");
            SipRequest call = invite(kind.name());
            script.passes(call, ALICE, SCSCF, neighbour, SCSCF, BOB)
                    .passes(call.response(486), BOB, SCSCF, neighbour, SCSCF, ALICE);

            assertThat(script.report(kind.name()).summary().headline()).startsWith("bob is busy");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "486 | carol is busy: the phone answered 486 Busy Here.",
                "200 | alice called bob, and carol answered after 0.0 s."
            })
    void aDivertedCallNamesWhoAnswered(int status, String headline) {
        script.passes(invite, ALICE, SCSCF, SERVER)
                .passes(invite.withUri(Uri.parse("sip:carol@ims.test")), SERVER, SCSCF, BOB);
        script.passes(invite.response(status), BOB, SCSCF, SERVER, SCSCF, ALICE);

        assertThat(summary().headline()).isEqualTo(headline);
    }

    @Test
    void voicemailIsNotTheCallee() {
        script.passes(invite, ALICE, SCSCF, SERVER).passes(invite.response(200), SERVER, SCSCF, ALICE);

        assertThat(summary().headline()).contains("the application server at 192.0.2.30:5060 answered");
    }

    @ParameterizedTest
    @CsvSource({
        "40, nothing, FAILED, never acknowledged", "5, nothing, PENDING, no ACK has come",
                "5, BYE, FAILED, never acknowledged",
        "40, ACK, SUCCEEDED, who answered", "5, refused ACK, FAILED, ACK was dropped. Bob's tablet",
                "40, I-CSCF, SUCCEEDED, who answered"
    })
    void anAnswerCountsOnceItIsAcknowledged(int secondsAgo, String sequel, Outcome outcome, String words) {
        Script past = new Script(Instant.now().minusSeconds(secondsAgo));
        Lane role = "I-CSCF".equals(sequel) ? new Lane(Lane.Kind.ROLE, sequel, PCSCF.address()) : PCSCF;
        String to = "<sip:bob@ims.test>;tag=b";
        past.passes(invite, ALICE, role, BOB).passes(invite.response(200).with("To", to), BOB, role, ALICE);
        switch (sequel) {
            case "ACK", "BYE" -> past.passes(request(sequel, "call", 1).with("To", to), ALICE, PCSCF, BOB);
            case "refused ACK" ->
                past.passes(request("ACK", "call", 1).with("To", to), ALICE, PCSCF)
                        .buffer
                        .failure("call", PCSCF, 430, GONE);
            default -> {}
        }

        Summary summary = past.report("call").summary();

        assertThat(summary.outcome()).isEqualTo(outcome);
        assertThat(summary.headline()).contains(words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            REGISTER  | <sip:b@h>                      | 0   | bob deregistered.
            REGISTER  | <sip:b@h>;expires=0            | 600 | bob deregistered.
            REGISTER  | *                              | 0   | bob deregistered.
            REGISTER  | <sip:b@h>;expires=60,<sip:c@h> | 0   | The REGISTER of bob was accepted.
            REGISTER  |                                | 0   | bob asked which contacts are registered, and changed nothing.
            PUBLISH   |                                | 0   | bob withdrew a publication.
            SUBSCRIBE | <sip:b@h>                      | 0   | alice asked once for the state of bob.
            """)
    void theHeadlineSaysWhatWasAskedFor(String method, String contact, String expires, String headline) {
        SipRequest request = request(method, "call", 1).with("Expires", expires);
        script.exchange(contact == null ? request : request.with("Contact", contact), 200);

        assertThat(summary().headline()).isEqualTo(headline);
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

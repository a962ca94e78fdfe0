package waypost.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.trace.Script.ALICE;
import static waypost.trace.Script.BOB;
import static waypost.trace.Script.PCSCF;
import static waypost.trace.Script.invite;
import static waypost.trace.Script.request;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.net.Cause;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.trace.report.TraceReport;

class TraceBufferTest {
    private static final int MANY = 2_000;

    private final Script script = new Script();
    private final TraceBuffer buffer = script.buffer;

    @Test
    void theOldestCallsMakeRoom() {
        IntStream.range(0, MANY).forEach(i -> script.exchange(invite("call-" + i), 200));

        assertThat(buffer.bytes()).isBetween(Script.CAPACITY * 9L / 10, (long) Script.CAPACITY);
        assertThat(buffer.call("call-0")).isEmpty();
        assertThat(script.report("call-" + (MANY - 1)).messages()).hasSize(8);
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 401, 503})
    void aRareFailureAndARingingCallOutlastAFlood(int status) {
        script.exchange(invite("busy"), 486).exchange(invite("ringing"), 180);

        IntStream.range(0, MANY).forEach(i -> script.exchange(invite("flood-" + i), status));

        assertThat(buffer.call("flood-0")).isEmpty();
        assertThat(script.report("busy").messages()).hasSize(8);
        assertThat(script.report("ringing").messages()).hasSize(8);
    }

    @Test
    void anEndlessRegistrationKeepsItsOpeningAndItsLatestSteps() {
        script.exchange(invite("other"), 200);

        IntStream.rangeClosed(1, MANY).forEach(i -> script.exchange(request("REGISTER", "endless", i), 200));

        TraceReport report = script.report("endless");
        assertThat(report.messages().get(0).sip().cseq()).isEqualTo("1 REGISTER");
        assertThat(report.messages().get(report.messages().size() - 1).sip().cseq())
                .isEqualTo(MANY + " REGISTER");
        assertThat(report.gaps()).singleElement().asString().contains("dropped");
        assertThat(buffer.call("other")).hasSize(1);
    }

    @Test
    void eachRequestIsCountedOnceAndAChallengeNotAtAll() {
        script.exchange(request("REGISTER", "r", 1), 401).exchange(request("REGISTER", "r", 2), 200);
        SipRequest inner = invite("inner");
        script.passes(invite("outer"), ALICE, PCSCF);
        buffer.link("inner", "outer");
        script.passes(inner, PCSCF, BOB).passes(inner.response(486), BOB, PCSCF);
        script.passes(invite("outer").response(486), PCSCF, ALICE);

        assertThat(script.tally.succeeded("REGISTER")).isOne();
        assertThat(script.tally.failed("REGISTER")).isZero();
        assertThat(script.tally.failed("INVITE")).isOne();
        assertThat(buffer.calls()).hasSize(2);
    }

    @Test
    void aMalformedRequestIsRecordedLikeAnyOther() {
        SipRequest broken = invite("broken").with(HeaderNames.CSEQ, "x").with(HeaderNames.FROM, "<");

        script.passes(broken, ALICE, PCSCF);
        buffer.failure("broken", PCSCF, 400, Cause.of("malformed-message", "Bad CSeq."));
        script.passes(broken.response(400), PCSCF, ALICE);

        assertThat(script.report("broken").summary().headline()).isEqualTo("Bad CSeq.");
    }

    @Test
    void whatARoleAddsToARelayedMessageIsWeighedInFull() {
        SipRequest small = invite("grown");
        script.passes(small, ALICE, PCSCF);
        long before = buffer.bytes();

        script.passes(small.withBody("text/plain", new byte[100_000]), PCSCF, BOB);

        assertThat(buffer.bytes() - before).isBetween(100_000L, 101_000L);
    }
}

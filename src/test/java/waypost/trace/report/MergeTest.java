package waypost.trace.report;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.trace.Script.ALICE;
import static waypost.trace.Script.PCSCF;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.admin.http.Json;
import waypost.net.Cause;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.trace.Lane;
import waypost.trace.Script;

class MergeTest {
    private static final Lane CORE = new Lane(Lane.Kind.ROLE, "S-CSCF", "192.0.2.20:5060");

    @Test
    void twoNodesGiveOneLadderInCausalOrderThoughTheirClocksDiffer() {
        SipRequest invite = Script.invite("call");
        SipRequest relayed = invite.push(Script.via("second"));
        SipResponse refusal = relayed.response(404);
        Lane coreFromEdge = new Lane(Lane.Kind.NODE, "Node", CORE.address());
        Lane edgeOverTcp = new Lane(Lane.Kind.NODE, "Node", "192.0.2.10:40123");
        Script edge = new Script()
                .passes(invite, ALICE, PCSCF)
                .passes(relayed, PCSCF, coreFromEdge)
                .passes(refusal, coreFromEdge, PCSCF)
                .passes(refusal.pop("Via"), PCSCF, ALICE);
        Script core = new Script(Instant.EPOCH).passes(relayed, edgeOverTcp, CORE);
        core.buffer.failure("call", CORE, 404, Cause.of("unknown-user", "There is no Bob."));
        core.passes(refusal, CORE, edgeOverTcp);
        TraceReport overHttp = Json.read(Json.write(core.report("call")), TraceReport.class);

        TraceReport merged = TraceReport.merge(List.of(overHttp, edge.report("call")), List.of());

        assertThat(edge.report("call").summary().blamesAnotherNode()).isTrue();
        assertThat(merged.summary().headline()).isEqualTo("There is no Bob.");
        assertThat(merged.lanes()).extracting(Column::title).containsExactly("alice", "P-CSCF", "S-CSCF");
        assertThat(merged.messages()).extracting(Step::step).containsExactly(1, 2, 4, 5);
        assertThat(merged.messages()).extracting(Step.Message::to).containsExactly(PCSCF, CORE, PCSCF, ALICE);
    }
}

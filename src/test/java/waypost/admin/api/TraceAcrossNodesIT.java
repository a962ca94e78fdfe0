package waypost.admin.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.admin.http.Json;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.trace.report.Column;
import waypost.trace.report.TraceReport;

class TraceAcrossNodesIT {

    @Test
    void anEdgeNodeShowsTheWholeLadderAndSaysWhenAPartIsMissing() {
        NodeProcess edge = Nodes.node("edge").set("roles", "pcscf");
        NodeProcess core = Nodes.node("core").set("roles", "icscf,scscf");
        for (NodeProcess node : List.of(edge, core)) {
            node.set("admin.token", "shared-token")
                    .set("keys.secrets", Nodes.SECRET)
                    .set("admin.nodes", edge.api().url() + "," + core.api().url())
                    .set("peers.nodes", Nodes.addresses(edge, core))
                    .set("routing.routes", core.domain() + "=" + core.hostPort());
        }
        NodeProcess.startAll(edge, core);
        Network network = new Network(edge, core, core, core);
        Phone alice = network.registered("alice");
        Outgoing invite = alice.invites(network.subscriber("bob").publicIds().get(0));
        invite.receives(480);

        TraceReport whole = Json.read(edge.api().trace(invite.callId()).toString(), TraceReport.class);

        assertThat(whole.summary().headline()).contains("is not registered");
        assertThat(whole.lanes())
                .extracting(Column::title)
                .containsExactly(alice.account().user(), "P-CSCF", "S-CSCF", "I-CSCF");
        assertThat(whole.messages())
                .filteredOn(message -> "INVITE".equals(message.label()))
                .hasSize(4);
        assertThat(edge.api().get("/api/v1/traces?outcome=failed").findValuesAsText("headline"))
                .containsExactly(whole.summary().headline());
        assertThat(edge.api().send("GET", "/api/v1/subscribers").body()).contains("runs no I-CSCF or S-CSCF");

        core.kill();

        assertThat(edge.api().trace(invite.callId()).get("gaps").toString())
                .contains(core.api().url(), "does not answer");
    }
}

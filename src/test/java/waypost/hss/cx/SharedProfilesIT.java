package waypost.hss.cx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Phone;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.Postgres;

/** Two nodes on one PostgreSQL, and one outside HSS. */
class SharedProfilesIT {
    @Test
    void eachNodeKnowsTheOthersUsersAndTakesThemOver() {
        ScriptedPyHss hss = new ScriptedPyHss();
        hss.peer.listens();
        NodeProcess first = Nodes.node("first");
        NodeProcess second = Nodes.node("second");
        String database = Postgres.shared().newDatabase();
        for (NodeProcess node : List.of(first, second)) {
            node.set("database.url", database)
                    .set("database.lease", "3s")
                    .set("keys.secrets", Nodes.SECRET)
                    .set("peers.nodes", Nodes.addresses(first, second))
                    .set("diameter.host", OutsidePeers.nameOf(node))
                    .set("diameter.peers", hss.peer.entry())
                    .set("hss.diameter", hss.peer.name());
        }
        NodeProcess.startAll(first, second);
        Phone alice = Network.of(first).phone(hss.newSim()).registered();
        Phone bob = Network.of(second).phone(hss.newSim()).registered();
        await().atMost(Duration.ofSeconds(30)).until(() -> first.api().metric("waypost_cx_profiles") == 2);

        Call.plain(alice.invites("tel:+" + hss.numberOf(bob)), bob).callerHangsUp();
        assertThat(hss.peer.heard()).noneMatch(message -> message.is(Cx.LOCATION_INFO));

        alice.deregisters();
        await().atMost(Duration.ofSeconds(30)).until(() -> second.api().metric("waypost_cx_profiles") == 1);
        second.kill();
        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> assertThat(hss.assigned.get(bob.account().user()))
                        .contains(first.hostPort().toString()));
    }
}

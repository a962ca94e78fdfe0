package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

class PresenceCrashIT {
    @Test
    void publicationsRulesAndDialogsOutliveKillNine() {
        NodeProcess node = Nodes.node("presence-crash").start();
        Network network = Network.of(node);
        Client alice = new Client(network.registered("alice"));
        Client bob = new Client(network.registered("bob"));
        Client carol = new Client(network.registered("carol"));
        alice.publishes("open", "before");
        bob.isAllowedBy(alice, node.api());
        Watching allowed = bob.watches(alice);
        allowed.sees();
        Watching pending = carol.watches(alice);
        pending.notified("pending");
        Watching winfo = alice.watchesWatchersOf(alice);
        WatcherInfo before = WatcherInfo.next(winfo);
        alice.publishes(alice.publish());

        node.kill();
        node.start();

        assertThat(allowed.sees()).contains("before");
        pending.notified("pending");
        WatcherInfo after = WatcherInfo.next(winfo);
        assertThat(after.state()).isEqualTo("full");
        assertThat(after.version()).isGreaterThan(before.version());
        assertThat(after.watchers()).containsExactlyInAnyOrderElementsOf(before.watchers());

        alice.publishes("open", "after");
        assertThat(allowed.sees()).contains("after").doesNotContain("before");
        allowed.refreshes(600).receives(200);
        allowed.sees();
        carol.isAllowedBy(alice, node.api());
        assertThat(pending.sees()).contains("after");
        WatcherInfo approval = WatcherInfo.next(winfo);
        assertThat(approval.version()).isEqualTo(after.version() + 1);
        assertThat(approval.elements().get(0).attribute("id"))
                .isEqualTo(before.elements().get(1).attribute("id"));
    }
}

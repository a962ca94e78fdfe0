package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.presence.PresenceAlone.user;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Nodes;
import waypost.testkit.Postgres;

class PresenceClusterIT {
    private static final int MORE_THAN_A_BLOCK = 1010;

    private static NodeProcess first;
    private static NodeProcess second;
    private static String database;

    @BeforeAll
    static void startTwoNodesOnOneDatabase() {
        database = Postgres.shared().newDatabase();
        first = member("first");
        second = member("second");
        NodeProcess.startAll(first, second);
    }

    private static NodeProcess member(String name) {
        return PresenceAlone.configured(Nodes.node("presence-" + name))
                .set("database.url", database)
                .set("database.lease", "3s")
                .set("presence.give-up-after", "4s");
    }

    @Test
    void publicationsRulesAndWatchersCrossNodes() {
        Client alice = user("alice", first);
        Client bob = user("bob", second);
        Watching winfo = alice.watchesWatchersOf(alice);
        WatcherInfo.next(winfo);

        Watching watching = bob.watches(alice);
        watching.notified("pending");
        assertThat(WatcherInfo.next(winfo).watchers()).containsExactly(bob.uri() + " pending subscribe");

        bob.isAllowedBy(alice, first.api());
        watching.sees();
        assertThat(WatcherInfo.next(winfo).watchers()).containsExactly(bob.uri() + " active approved");

        alice.publishes("open", "on the first");
        assertThat(watching.sees()).contains("on the first");
        alice.phone().switchesTo(second.sip());
        alice.publishes("open", "on the second");
        assertThat(watching.sees()).contains("on the second").doesNotContain("on the first");

        alice.decides("block", bob, first.api());
        watching.notified("terminated;reason=rejected");
        assertThat(WatcherInfo.next(winfo).watchers()).containsExactly(bob.uri() + " terminated rejected");
    }

    @Test
    void aSubscriptionMovesToTheNodeThatItsRefreshReachesAndExpiresOnce() {
        Client alice = user("alice", first);
        Watching watching = alice.subscribes(
                alice.request("SUBSCRIBE", alice.uri(), "presence").with("Expires", "3"));
        watching.sees();

        alice.phone().switchesTo(second.sip());
        watching.refreshes(4).receives(200);

        assertThat(watching.notified("active").header("Contact"))
                .contains(second.hostPort().toString());
        assertThat(watching.notified("terminated;reason=timeout").header("Contact"))
                .contains(second.hostPort().toString());
        assertThat(alice.phone().unreadRequests()).isEmpty();
    }

    @Test
    void aWatcherWhomNobodyDecidesOnIsGivenUp() {
        Watching watching = user("bob", second).watches(user("alice", first));

        watching.notified("pending");
        watching.notified("terminated;reason=giveup");
    }

    @Test
    void aLivingNodeTakesOverFromADeadOneAboveEveryNumberThatItUsed() {
        NodeProcess doomed = member("doomed").start();
        Client alice = user("alice", doomed);
        alice.publishes("open", "before");
        Watching watching = alice.watches(alice);
        watching.sees();
        Watching winfo = alice.watchesWatchersOf(alice);
        WatcherInfo last = WatcherInfo.next(winfo);
        for (int i = 0; i < MORE_THAN_A_BLOCK; i++) {
            winfo.refreshes(600).receives(200);
            last = WatcherInfo.next(winfo);
        }

        doomed.kill();

        assertThat(watching.sees()).contains("before");
        WatcherInfo resumed = WatcherInfo.next(winfo);
        assertThat(resumed.state()).isEqualTo("full");
        assertThat(resumed.version()).isGreaterThan(last.version());
        assertThat(resumed.request().header("Contact"))
                .doesNotContain(doomed.hostPort().toString());
        alice.phone().switchesTo(first.sip());
        alice.publishes("open", "after");
        assertThat(watching.sees()).contains("after");
    }
}

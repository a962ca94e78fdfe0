package waypost.presence;

import java.util.concurrent.atomic.AtomicInteger;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** A node with only the presence role and no HSS, which the tests share. Its clients play the S-CSCF in front of it. */
final class PresenceAlone {
    static final String PEER = "127.9.1.1";
    static final int MOST_PUBLICATIONS = 3;
    static final int MOST_SUBSCRIPTIONS = 4;
    static final int LONGEST_LIST = 200;

    private static final AtomicInteger USERS = new AtomicInteger();
    private static NodeProcess shared;

    private PresenceAlone() {}

    static synchronized NodeProcess node() {
        if (shared == null) {
            shared = configured(Nodes.lasting("presence-alone"))
                    .set("presence.max-publications", MOST_PUBLICATIONS)
                    .set("presence.max-subscriptions", MOST_SUBSCRIPTIONS)
                    .set("presence.max-list-size", LONGEST_LIST)
                    .start();
        }
        return shared;
    }

    static NodeProcess configured(NodeProcess node) {
        return node.set("roles", "presence")
                .set("peers.nodes", PEER)
                .set("xcap.proxies", "127.0.0.0/8")
                .set("presence.min-expires", "2s");
    }

    static Client user(String name) {
        return user(name, node());
    }

    static Client user(String name, NodeProcess node) {
        return client(name + USERS.incrementAndGet(), PEER, node);
    }

    static Client anotherDeviceOf(Client user) {
        return client(user.phone().account().user(), PEER, node());
    }

    static Client client(String name, String address, NodeProcess node) {
        return new Client(
                Network.peer(name, "ims.test", address).through(node.sip()).open());
    }

    /** A watcher who is allowed, and has had the first NOTIFY. */
    static Watching watcherOf(Client presentity) {
        Client watcher = user("watcher");
        watcher.isAllowedBy(presentity, node().api());
        Watching watching = watcher.watches(presentity);
        watching.sees();
        return watching;
    }

    static void setRules(Client owner, String... rules) {
        XcapClient.assertedAs(owner.uri(), node()).putRules(Samples.ruleset(rules));
    }
}

package waypost.scscf;

import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** A node with small limits and short timers, shared by the tests that need to reach them. */
final class StrictNode {
    private static Network network;

    private StrictNode() {}

    static synchronized Network network() {
        if (network == null) {
            // It is kept before it starts, so that a node that cannot start is tried once.
            network = Network.of(Nodes.lasting("strict")
                    .set("scscf.nonce-lifetime", "3s")
                    .set("scscf.max-contacts", 3)
                    .set("scscf.max-forks", 2)
                    .set("scscf.max-application-servers", 2)
                    .set("scscf.application-server-timeout", "1s")
                    .set("scscf.sign-in-failures", 2)
                    .set("numbers.country", "US")
                    .set("numbers.area-code", "212"));
            network.scscf().start();
        }
        return network;
    }
}

package waypost.presence;

import java.util.function.Function;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.tools.Kamailio;

class OutsideScscfIT {
    /** It stands for an S-CSCF whose criteria match: it asserts the sender, record-routes, and routes to the server. */
    private static final String SCRIPT = """
            loadmodule "tm.so"
            loadmodule "sl.so"
            loadmodule "rr.so"
            loadmodule "pv.so"
            loadmodule "textops.so"
            loadmodule "siputils.so"
            request_route {
                if (has_totag()) {
                    loose_route();
                    if (is_method("NOTIFY")) {
                        record_route();
                    }
                    t_relay();
                    exit;
                }
                remove_hf("P-Asserted-Identity");
                append_hf("P-Asserted-Identity: <$fu>\\r\\n");
                append_hf("Route: <sip:%1$s;lr>, <sip:odi@%2$s;lr>\\r\\n");
                if (is_method("SUBSCRIBE")) {
                    record_route();
                }
                $du = "sip:%1$s";
                t_relay();
            }
            """;

    @Test
    void theWatcherInfoFlowHoldsBehindKamailio() {
        NodeProcess presence = PresenceAlone.node();
        Kamailio scscf = new Kamailio(PresenceAlone.PEER);
        scscf.start(SCRIPT.formatted(presence.hostPort(), scscf.hostPort()));
        String phones = Nodes.newAddress();
        Function<String, Client> client = name -> new Client(Network.peer(name, "operator.test", phones)
                .through(scscf.address())
                .open());

        new WatcherInfoFlow(client.apply("alice"), client.apply("bob"), client.apply("carol"), presence.api()).holds();
    }
}

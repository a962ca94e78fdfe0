package waypost.pcscf.ipsec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.testkit.Curl;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** A handset with only a SIM, on the port for Ut. */
class UtByAddressIT {
    private static final int PORT = 8081;

    @Test
    void theAddressOfAProtectedRegistrationReachesItsOwnDocumentAndNothingElse() {
        NodeProcess node = Nodes.node("ut")
                .set("pcscf.ipsec.mode", "record")
                .set("ut.port", PORT)
                .start();
        Network network = Network.of(node);
        Account sim = network.api().provision(network.newAccount("sim").withSim("1a".repeat(16), "2b".repeat(16)));
        Account other = network.subscriber("other");
        String elsewhere = Nodes.newAddress();
        Phone softphone = network.phone(other).at(elsewhere).registered();
        Handset handset = new Handset(network, sim);
        Curl curl = Curl.with("--interface", handset.open.hostPort().host());
        String root = "http://" + node.hostPort().host() + ":" + PORT;
        String own = "/simservs.ngn.etsi.org/users/" + sim.publicIds().get(1) + "/simservs.xml";
        String others = own.replace(sim.publicIds().get(1), softphone.identity());
        assertThat(curl.get(root + own).status()).isEqualTo(401);

        handset.registers();

        String barring =
                "/~~/simservs/incoming-communication-barring/cp:ruleset/cp:rule[@id=\"call-barring-all-incoming\"]/cp:conditions";
        assertThat(curl.put(root + "/any/root" + own + barring, "application/xcap-el+xml", "<cp:conditions/>")
                        .status())
                .isEqualTo(200);
        softphone.invites(handset.server).receives(603);

        assertThat(curl.get(root + others).status()).isEqualTo(401);
        assertThat(curl.get(node.api().url() + own).status()).isEqualTo(401);
        assertThat(Curl.with("--interface", elsewhere).get(root + others).status())
                .isEqualTo(401);
        assertThat(Curl.with("--digest", "-u", other.privateId() + ":" + other.password())
                        .get(root + others)
                        .status())
                .isEqualTo(200);
        Curl admin = Curl.with("-H", "Authorization: Bearer " + node.api().token(), "-H", "Host: localhost");
        for (String path :
                List.of("/", "/sign-in", "/api/v1/status", "/metrics", "/simservs.ngn.etsi.org/../sign-in")) {
            assertThat(admin.get(root + path).status()).as(path).isEqualTo(404);
        }

        Phone sharing = network.registered("sharing");
        assertThat(curl.get(root + own).status()).isEqualTo(401);
        sharing.deregisters();
        assertThat(curl.get(root + own).status()).isEqualTo(200);

        node.api().delete("/api/v1/registrations/" + AdminApi.escape(sim.privateId()));
        await().until(() -> curl.get(root + own).status() == 401);
    }
}

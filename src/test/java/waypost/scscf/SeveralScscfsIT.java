package waypost.scscf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.REGISTER;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.Postgres;

/** Two S-CSCFs on one PostgreSQL. The last test kills one. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SeveralScscfsIT {
    private static NodeProcess first;
    private static NodeProcess second;
    private static Network net;

    @BeforeAll
    static void start() {
        NodeProcess edge = Nodes.node("edge").set("roles", "pcscf,icscf");
        first = Nodes.node("first").set("roles", "scscf");
        second = Nodes.node("second").set("roles", "scscf");
        String database = Postgres.shared().newDatabase();
        for (NodeProcess node : List.of(edge, first, second)) {
            node.set("database.url", database)
                    .set("database.lease", "3s")
                    .set("keys.secrets", Nodes.SECRET)
                    .set("scscf.min-expires", "1s")
                    .set("peers.nodes", Nodes.addresses(edge, first, second))
                    .set("routing.routes", "ims.test=" + edge.hostPort());
        }
        edge.set("icscf.scscfs", first.hostPort() + ";capabilities=1+2," + second.hostPort() + ";capabilities=1+3");
        NodeProcess.startAll(edge, first, second);
        net = new Network(edge, edge, second, second);
    }

    @Test
    @Order(1)
    void capabilitiesChooseTheServer() {
        Phone alice = phone("alice", Map.of("capabilities", List.of(2)));
        Phone bob = phone("bob", Map.of("capabilities", List.of(1), "optionalCapabilities", List.of(3)));

        assertThat(alice.registers().header("Service-Route"))
                .contains(first.hostPort().toString());
        assertThat(bob.registers().header("Service-Route"))
                .contains(second.hostPort().toString());
        alice.calls(bob).calleeHangsUp();
        assertThat(phone("carol", Map.of("capabilities", List.of(2, 3)))
                        .registration()
                        .attempt(Edits.none())
                        .status())
                .isEqualTo(600);
    }

    @Test
    @Order(2)
    void anExpiryFiresOnceThoughBothHoldTheRegistration() {
        Phone server = net.applicationServer("as").always(REGISTER, notice -> notice.answers(200));
        Phone brief = phone("brief", watchedBy(server));
        brief.registers(Edits.header("Expires", "2"));
        server.receives(REGISTER);

        assertThat(server.receives(REGISTER).request().header("Expires")).isEqualTo("0");

        assertNoMoreRemovals(server, brief);
    }

    @Test
    @Order(2)
    void aSlowCalleeIsNotTakenForADeadServer() {
        Phone alice = net.registered("alice");
        Phone bob = net.registered("bob");
        Outgoing message = alice.messages(bob.identity(), "hello");
        Incoming arrived = bob.receives("MESSAGE");
        Instant pastTheTimeout = Instant.now().plusMillis(2200);
        await().until(() -> Instant.now().isAfter(pastTheTimeout));

        arrived.answers(200);

        message.receives(200);
        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    @Order(3)
    void theOtherServesADeadServersUsersAndExpiresThemOnce() {
        Phone server = net.applicationServer("as").always(REGISTER, notice -> notice.answers(200));
        Phone alice = phone("alice", Map.of("capabilities", List.of(3)));
        Phone bob = phone("bob", Map.of("optionalCapabilities", List.of(2)));
        Phone brief = phone("brief", watchedBy(server));
        alice.registers();
        assertThat(bob.registers().header("Service-Route"))
                .contains(first.hostPort().toString());
        brief.registers(Edits.header("Expires", "3"));
        server.receives(REGISTER);

        first.kill();

        alice.calls(bob).calleeHangsUp();
        bob.calls(alice).calleeHangsUp();
        assertThat(bob.registers().header("Service-Route"))
                .contains(second.hostPort().toString());
        SipRequest expiry = server.receives(REGISTER).request();
        assertThat(expiry.header("Expires")).isEqualTo("0");
        assertThat(expiry.from().uri().hostPort()).isEqualTo(second.hostPort());
        assertNoMoreRemovals(server, brief);
    }

    /** A new registration is the marker: a second removal would have come before it. */
    private static void assertNoMoreRemovals(Phone server, Phone phone) {
        phone.registers();
        assertThat(server.receives(REGISTER).request().header("Expires")).isEqualTo("3600");
    }

    private static Map<String, Object> watchedBy(Phone server) {
        return Map.of(
                "optionalCapabilities",
                List.of(2),
                "ifc",
                new Profile().optional(server, Profile.method(REGISTER)).xml());
    }

    private static Phone phone(String name, Map<String, Object> fields) {
        return net.phone(net.api().provision(net.newAccount(name), fields)).open();
    }
}

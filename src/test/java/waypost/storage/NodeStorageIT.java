package waypost.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import waypost.hss.store.Card;
import waypost.hss.store.TestHss;
import waypost.net.Addresses;
import waypost.net.Refusal;
import waypost.server.launch.NodeProcess;
import waypost.server.launch.Ports;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Phone;
import waypost.sip.SipResponse;
import waypost.testkit.Commands;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.Postgres;

/** Real nodes that are killed, cut off from their database, backed up and restored. */
class NodeStorageIT {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private static Commands.Result waypost(String command, Path file, NodeProcess node, String... more) {
        return Commands.waypost(Stream.concat(
                        Stream.of(
                                command,
                                file.toString(),
                                "--data",
                                node.dataFolder().toString()),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    @Test
    void whilePostgresIsDownUsersStillCallAndRegisteringWaits() {
        Postgres postgres = Postgres.start();
        Network network = Network.of(
                Nodes.node("outage").set("database.url", postgres.newDatabase()).start());
        Phone alice = network.registered("alice");
        Phone bob = network.registered("bob");
        Phone carol = network.phone(network.subscriber("carol")).open();

        postgres.stop();
        alice.callsWithPreconditions(bob).callerHangsUp();
        SipResponse refused = carol.registration().attempt(request -> request);
        assertThat(refused.status()).isEqualTo(503);
        assertThat(refused.header("Retry-After")).isEqualTo("5");
        assertThat(network.api()
                        .send("DELETE", "/api/v1/subscribers/" + carol.account().privateId())
                        .statusCode())
                .isEqualTo(503);
        bob.calls(alice).calleeHangsUp();

        postgres.resume();
        await().atMost(PATIENCE).until(() -> network.api().metric("waypost_database_up") == 1);
        carol.registers();
        alice.calls(carol).callerHangsUp();
    }

    @Test
    void aWriteOutlivesAKillAndALiveBackupMovesItToPostgres(@TempDir Path folder) throws IOException {
        NodeProcess first = Nodes.node("first").start();
        Account sim = first.api().provision(Account.of("sim", first.domain()).withSim(Card.K, Card.OPC));
        first.kill();
        first.start();
        Network.of(first).phone(sim).registered().deregisters();

        Commands.Result rival = Commands.waypost(
                "run",
                "--data",
                first.dataFolder().toString(),
                "--set",
                "sip.address=" + Nodes.newAddress(),
                "--set",
                "http.port=" + Ports.free(Addresses.literal("127.0.0.1")));
        assertThat(rival.status()).isOne();
        assertThat(rival.output().lines()).singleElement().asString().contains("is in use by another process");

        Path backup = folder.resolve("backup.zip");
        assertThat(waypost("backup", backup, first).succeeded()).contains("network.secret");
        assertThat(Files.getPosixFilePermissions(backup)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(waypost("restore", backup, first, "--replace").output()).contains("is in use by another process");

        String url = Postgres.shared().newDatabase();
        NodeProcess second = Nodes.node("second").set("database.url", url);
        waypost("restore", backup, second, "--set", "database.url=" + url).succeeded();
        Network.of(second.start()).phone(sim).registered();
        assertThat(waypost("restore", backup, second, "--replace", "--set", "database.url=" + url)
                        .output())
                .contains("stop every node first");
    }

    @Test
    void aNationalNumberReachesASubscriberOfAnotherHssDatabase() {
        Network network = Network.of(Nodes.node("slf")
                .set("hss.database-urls", "east=" + Engine.H2.create().text())
                .set("hss.placement", "east=^eve")
                .set("numbers.country", "US")
                .start());
        Phone alice = network.registered("alice");
        Phone eve = network.phone(
                        network.api().provision(Account.of("eve", "ims.test").alsoKnownAs("tel:+12125550199")))
                .registered();
        assertThat(network.api()
                        .get("/api/v1/subscribers/eve@ims.test")
                        .path("hss")
                        .asText())
                .isEqualTo("east");

        for (String dialled :
                List.of("tel:212-555-0199", "sip:2125550199@ims.test", "sip:%2B12125550199@IMS.test;user=phone")) {
            Call.plain(alice.invites(dialled), eve).callerHangsUp();
        }
    }

    @Test
    void aSharedH2OutlivesTheNodeThatServedIt() {
        DatabaseUrl url = Engine.SHARED_H2.create();
        NodeProcess host = Nodes.node("host").set("database.url", url.text()).start();
        try (Storage database = TestDatabases.open(url)) {
            TestHss guest = TestHss.on(database);
            guest.add("alice");
            Network.of(host)
                    .phone(Account.of("alice", "ims.test").withPassword("secret"))
                    .registered();
            host.kill();
            await().atMost(PATIENCE).ignoreExceptionsInstanceOf(Refusal.class).untilAsserted(() -> guest.add("bob"));
            assertThat(TestHss.on(database)
                            .subscribers()
                            .get("alice@ims.test")
                            .orElseThrow()
                            .scscf())
                    .isNotNull();
        }
    }
}

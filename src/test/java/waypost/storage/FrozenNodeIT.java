package waypost.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.postgresql.PGConnection;
import waypost.net.Refusal;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Phone;
import waypost.testkit.Commands;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** A node that stops in the middle of a transaction on PostgreSQL, as when its host is lost. */
class FrozenNodeIT {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final String LOCK = "update subscriber_revision set revision = revision + 1";

    private final DatabaseUrl url = Engine.POSTGRESQL.create();

    private Storage open(Duration timeout) {
        return Storage.open(
                url,
                new Storage.Options("test", Duration.ofMillis(2), timeout, Runnable::run, new SimpleMeterRegistry()));
    }

    private Connection transaction(String sql) throws SQLException {
        Connection connection = Connections.open(url);
        connection.setAutoCommit(false);
        connection.createStatement().execute(sql);
        return connection;
    }

    private boolean hasRows(String from) throws SQLException {
        try (Connection connection = Connections.open(url);
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("select 1 from " + from)) {
            return rows.next();
        }
    }

    private NodeProcess node(String name) {
        return Nodes.node(name)
                .set("database.url", url.text())
                .set("keys.secrets", Nodes.SECRET)
                .set("database.lease", "3s");
    }

    @Test
    void theSurvivorTakesOverAndGoesOnRegistering() throws SQLException {
        NodeProcess frozen = node("frozen");
        NodeProcess survivor = node("survivor");
        NodeProcess.startAll(frozen, survivor);
        Phone alice = Network.of(survivor).registered("alice");
        String itsLeases = "node_lease where node = '" + frozen.hostPort() + "'";

        // Its renewal waits for this lock, and gets it only once the node can no longer commit.
        try (Connection holder =
                transaction("set application_name = test; select 1 from " + itsLeases + " for update")) {
            await().atMost(PATIENCE)
                    .until(() -> hasRows("pg_stat_activity where datname = current_database()"
                            + " and wait_event_type = 'Lock' and query like 'update node_lease%'"));
            Commands.output("bash", "-c", "kill -STOP " + frozen.process().pid());
            holder.rollback();
            await().atMost(PATIENCE).pollInSameThread().until(() -> {
                assertThat(alice.registration().attempt(request -> request).status())
                        .isIn(200, 401);
                return !hasRows(itsLeases);
            });
        } finally {
            frozen.kill();
        }
        alice.registers();
        assertThat(survivor.log()).contains("takes over").doesNotContain("is down");
    }

    @Test
    void aTransactionThatStoppedInTheMiddleOfAStatementIsEnded() throws SQLException {
        try (Storage database = open(Duration.ofSeconds(2));
                Connection stalled = transaction(LOCK)) {
            stalled.unwrap(PGConnection.class).getCopyAPI().copyIn("copy scscf_assignment from stdin");
            await().atMost(PATIENCE)
                    .ignoreExceptionsInstanceOf(Refusal.class)
                    .until(() -> database.transactNow(session -> Sql.update(session, LOCK)) == 1);
        }
    }

    @Test
    void aLockFailsOnlyTheWriteThatNeedsIt() throws SQLException {
        try (Storage database = open(Duration.ofSeconds(3));
                Connection admin = transaction("set application_name = psql; " + LOCK)) {
            CompletableFuture<Void> gate = new CompletableFuture<>();
            database.transact(session -> gate.join());
            CompletableFuture<Void> before = database.write(Change.notice("topic", "before"));
            CompletableFuture<Integer> blocked = database.transact(session -> Sql.update(session, LOCK));
            CompletableFuture<Void> after = database.write(Change.notice("topic", "after"));
            gate.complete(null);

            assertThat(blocked)
                    .failsWithin(PATIENCE)
                    .withThrowableOfType(ExecutionException.class)
                    .havingCause()
                    .isInstanceOfSatisfying(
                            Refusal.class,
                            refusal -> assertThat(refusal.failure())
                                    .isEqualTo(Health.locked().failure()));
            assertThat(CompletableFuture.allOf(before, after)).succeedsWithin(PATIENCE);
            assertThat(admin.isValid(0)).isTrue();
        }
    }

    @Test
    void longWorkOfALivingNodeOutlastsTheLimitAndHoldsUpNoWrite() {
        try (Storage database = open(Duration.ofSeconds(2))) {
            CompletableFuture<Void> gate = new CompletableFuture<>();
            CompletableFuture<String> limit = database.transactApart(session -> {
                Sql.update(session, LOCK);
                gate.join();
                return Sql.query(session, "show idle_in_transaction_session_timeout", row -> row.getString(1))
                        .get(0);
            });
            await().atMost(PATIENCE)
                    .until(() -> hasRows("pg_stat_activity where datname = current_database()"
                            + " and backend_xid is not null and xact_start < now() - interval '3 seconds'"));
            assertThat(database.write(Change.notice("topic", "meanwhile"))).succeedsWithin(PATIENCE);
            gate.complete(null);
            assertThat(limit).succeedsWithin(PATIENCE).isEqualTo("2s");
        }
    }
}

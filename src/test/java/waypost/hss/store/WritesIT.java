package waypost.hss.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.storage.Change;
import waypost.storage.Database;
import waypost.storage.DatabaseUrl;
import waypost.storage.Engine;
import waypost.storage.Sql;
import waypost.storage.Storage;
import waypost.storage.TestDatabases;

/** The promises of {@link Database}, shown on the table of assignments. */
class WritesIT {
    private static Change put(String id, String value) {
        return Change.put(AssignmentRow.of(id, value));
    }

    private static Change remove(String id) {
        return Change.remove(AssignmentRow.class, id);
    }

    private static List<String> rows(Database database) {
        return database.read(session -> Sql.query(
                        session,
                        "select private_id || '=' || scscf from scscf_assignment order by 1",
                        row -> row.getString(1)))
                .join();
    }

    /** Holds the writer, so that all that is submitted meanwhile lands in one group. */
    private static CompletableFuture<Void> holdWriter(Database database) {
        CompletableFuture<Void> held = new CompletableFuture<>();
        CompletableFuture<Void> release = new CompletableFuture<>();
        database.transact(session ->
                held.complete(null) && release.thenApply(done -> true).join());
        held.join();
        return release;
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "POSTGRESQL"})
    void writesThatShareACommitKeepTheirOrderAndABadOneFailsAlone(Engine engine) {
        try (Storage database = TestDatabases.open(engine.create())) {
            CompletableFuture<Void> release = holdWriter(database);
            database.write(put("a", "1"), put("b", "1"), remove("never-there"));
            database.write(put("a", "2"), put("a", "3"), remove("b"));
            CompletableFuture<Void> bad = database.write(put("half", "1"), put("long", "x".repeat(256)));
            CompletableFuture<Integer> counted = database.transact(
                    session -> Sql.update(session, "update scscf_assignment set scscf = scscf || '+'"));
            CompletableFuture<Void> last = database.write(remove("c"), put("c", "1"));
            release.complete(null);
            last.join();

            assertThat(bad).isCompletedExceptionally();
            assertThat(counted).isCompletedWithValue(1);
            assertThat(rows(database)).containsExactly("a=3+", "c=1");
            assertThat(database.isUp()).isTrue();

            String text = "é".repeat(100_000);
            database.write(Change.put(ProfileRow.of("long", text))).join();
            assertThat(database.readNow(session -> session.get(ProfileRow.class, "long")).document)
                    .isEqualTo(text);
        }
    }

    @Test
    void manyWritesCostOneCommit() {
        MeterRegistry meters = new SimpleMeterRegistry();
        Storage.Options options =
                new Storage.Options("test", Duration.ZERO, Duration.ofMinutes(1), Runnable::run, meters);
        try (Storage database = Storage.open(Engine.H2.create(), options)) {
            CompletableFuture<Void> release = holdWriter(database);
            List<CompletableFuture<Void>> writes = IntStream.range(0, 500)
                    .mapToObj(i -> database.write(put("u" + i, "s")))
                    .toList();
            release.complete(null);
            writes.forEach(CompletableFuture::join);
            assertThat(meters.get("waypost.database.commits").counter().count()).isEqualTo(2);
        }
    }

    @Test
    void anAcknowledgedWriteIsAlreadyInTheFile(@TempDir Path live, @TempDir Path crashed) throws IOException {
        try (Storage database = TestDatabases.open(DatabaseUrl.embedded(live, "db"))) {
            database.write(put("a", "1")).join();
            Files.copy(live.resolve("db.mv.db"), crashed.resolve("db.mv.db"));
        }
        try (Storage database = TestDatabases.open(DatabaseUrl.embedded(crashed, "db"))) {
            assertThat(rows(database)).containsExactly("a=1");
        }
    }
}

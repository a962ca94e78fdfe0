package waypost.storage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * A dump of an embedded database while its node holds the lock. The backup command asks with a file beside the
 * database, and the node answers with another: whoever may do that can read the database anyway.
 */
final class Snapshot {
    private static final Duration ANSWER_LIMIT = Duration.ofSeconds(30);
    private static final Duration DUMP_LIMIT = Duration.ofMinutes(10);
    private static final Duration POLL = Duration.ofMillis(50);

    private final Path wanted;
    private final Path growing;
    private final Path ready;

    Snapshot(Path database) {
        wanted = Path.of(database + ".snapshot-wanted");
        growing = Path.of(database + ".snapshot-part");
        ready = Path.of(database + ".snapshot");
    }

    /** The node's side. */
    void serve(DatabaseUrl url) {
        if (!Files.exists(wanted)) {
            return;
        }
        try {
            Files.move(
                    Files.createTempFile(growing.toAbsolutePath().getParent(), "snapshot", ""),
                    growing,
                    StandardCopyOption.ATOMIC_MOVE);
            Files.deleteIfExists(wanted);
            try (Connection connection = Connections.open(url);
                    OutputStream out = Files.newOutputStream(growing)) {
                Dump.write(connection, false, out);
                out.flush();
                Files.move(growing, ready, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(growing);
            }
        } catch (IOException | SQLException e) {
            throw new IllegalStateException("Cannot write " + ready, e);
        }
    }

    /** The backup command's side. */
    void fetch(OutputStream out) throws IOException {
        try {
            Files.deleteIfExists(ready);
            Files.write(wanted, new byte[0]);
            awaitGone(wanted, ANSWER_LIMIT);
            awaitGone(growing, DUMP_LIMIT);
            if (!Files.exists(ready)) {
                throw new IOException("the process that has it open gave no copy; see its log, or stop it first");
            }
            Files.copy(ready, out);
        } finally {
            Files.deleteIfExists(wanted);
            Files.deleteIfExists(ready);
        }
    }

    private static void awaitGone(Path file, Duration limit) {
        long start = System.nanoTime();
        while (Files.exists(file) && System.nanoTime() - start < limit.toNanos()) {
            LockSupport.parkNanos(POLL.toNanos());
        }
    }
}

package waypost.storage;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows PostgreSQL that a long transaction's node is alive. An import computes for longer than a transaction may stay
 * idle, and a limit long enough for it would let a frozen node hold its locks as long.
 */
final class KeepAlive {
    static final Duration PERIOD = Duration.ofMillis(200);

    private static final Logger LOG = LoggerFactory.getLogger(KeepAlive.class);

    private final Set<Open> open = ConcurrentHashMap.newKeySet();

    /** An open transaction. Close it before the commit, or a ping could begin another. */
    final class Open implements AutoCloseable {
        private final Connection connection;
        private final long since = System.nanoTime();

        private Open(Connection connection) {
            this.connection = connection;
        }

        private synchronized void ping() {
            if (open.contains(this) && System.nanoTime() - since > PERIOD.toNanos()) {
                // The driver makes statements of two threads take turns.
                try (Statement statement = connection.createStatement()) {
                    statement.execute("select 1");
                } catch (SQLException e) {
                    LOG.debug("A transaction failed, which its own thread will report: {}", e.getSQLState());
                }
            }
        }

        @Override
        public synchronized void close() {
            open.remove(this);
        }
    }

    Open watch(Connection pooled) throws SQLException {
        // The pool's wrapper is for one thread.
        Open transaction = new Open(pooled.unwrap(Connection.class));
        open.add(transaction);
        return transaction;
    }

    void pingAll() {
        open.forEach(Open::ping);
    }
}

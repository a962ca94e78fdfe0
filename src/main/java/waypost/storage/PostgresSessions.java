package waypost.storage;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import org.hibernate.StatelessSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a node that froze, or whose host was lost, from holding PostgreSQL's locks. */
final class PostgresSessions {
    private static final Logger LOG = LoggerFactory.getLogger(PostgresSessions.class);

    private PostgresSessions() {}

    /** The statement that sets a session's limits. As start-up options, a connection pooler would refuse them. */
    static String limits(Storage.Options options) {
        long silence = options.silence().toSeconds();
        return "set lock_timeout = " + options.longestWait().toMillis()
                + "; set idle_in_transaction_session_timeout = "
                + options.timeout().toMillis()
                // The system's defaults would keep a lost host's sessions for over two hours.
                + "; set tcp_keepalives_idle = " + silence
                + "; set tcp_keepalives_interval = " + silence;
    }

    /**
     * Ends the transactions of other nodes that have written, and then sent nothing for this long. The server's own
     * limit misses one that stopped in the middle of a batch, since that counts as active.
     */
    static int endStalled(StatelessSession session, Duration limit) {
        int ended = Sql.query(session, """
                        select pg_terminate_backend(pid) from pg_stat_activity
                        where datname = current_database() and usename = session_user
                        and application_name = current_setting('application_name')
                        and backend_xid is not null and wait_event_type = 'Client'
                        and state_change < clock_timestamp() - ? * interval '1 millisecond'""", row -> true, limit.toMillis()).size();
        if (ended > 0) {
            LOG.warn("Ended {} transactions of a silent node, to free their locks", ended);
        }
        return ended;
    }

    static void warnIfNotDurable(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet off = statement.executeQuery(
                        "select name from pg_settings where name in ('fsync', 'synchronous_commit') and setting = 'off'")) {
            while (off.next()) {
                LOG.warn(
                        "PostgreSQL has {} off, so a crash of its host can lose acknowledged writes", off.getString(1));
            }
        }
    }
}

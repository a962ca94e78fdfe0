package waypost.storage;

import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTransientConnectionException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.h2.api.ErrorCode;
import org.h2.mvstore.MVStoreException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Cause;
import waypost.net.Refusal;

/** Whether the database answers. Once it has failed, work is refused at once until a probe succeeds. */
final class Health {
    private static final Logger LOG = LoggerFactory.getLogger(Health.class);
    private static final String RETRY_SECONDS = "5";
    private static final String LOCK_NOT_AVAILABLE = "55P03";
    // Connection lost, out of resources, shut down, I/O error, read-only standby, ended for being idle.
    private static final List<String> OUTAGE_STATES = List.of("08", "53", "57P", "58", "25006", "25P03");
    private static final Set<Integer> H2_OUTAGES = Set.of(
            ErrorCode.CONNECTION_BROKEN_1,
            ErrorCode.DATABASE_IS_CLOSED,
            ErrorCode.DATABASE_CALLED_AT_SHUTDOWN,
            ErrorCode.IO_EXCEPTION_1,
            ErrorCode.IO_EXCEPTION_2);

    private final DatabaseUrl url;
    private final AtomicBoolean up = new AtomicBoolean(true);

    Health(DatabaseUrl url) {
        this.url = url;
    }

    static Refusal down() {
        return unavailable("database-down", "The database cannot be reached, so nothing can be stored for now.");
    }

    static Refusal behind() {
        return unavailable("database-busy", "The database is too far behind to take more work.");
    }

    static Refusal locked() {
        return unavailable("database-locked", "Another user of the database holds a lock on what was to be changed.");
    }

    private static Refusal unavailable(String code, String sentence) {
        return new Refusal(503, Cause.of(code, sentence).fixAt(Cause.Place.SETTING, StorageSettings.URL.key()))
                .with("Retry-After", RETRY_SECONDS);
    }

    boolean isUp() {
        return up.get();
    }

    void recovered() {
        up.set(true);
        LOG.info("The database {} is back", url);
    }

    /** What to throw for a failure: a refusal if it shows an outage or a lock that was held too long, else the failure itself. */
    RuntimeException judge(RuntimeException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql && isLockTimeout(sql)) {
                return locked();
            }
            if (cause instanceof MVStoreException || (cause instanceof SQLException sql && isOutage(sql))) {
                if (up.compareAndSet(true, false)) {
                    LOG.warn("The database {} is down: {}", url, Connections.firstLine(cause, url));
                }
                return down();
            }
        }
        return failure;
    }

    private static boolean isLockTimeout(SQLException failure) {
        return LOCK_NOT_AVAILABLE.equals(failure.getSQLState()) || failure.getErrorCode() == ErrorCode.LOCK_TIMEOUT_1;
    }

    private static boolean isOutage(SQLException failure) {
        return failure instanceof SQLTransientConnectionException
                || failure instanceof SQLNonTransientConnectionException
                || H2_OUTAGES.contains(failure.getErrorCode())
                || OUTAGE_STATES.stream().anyMatch(String.valueOf(failure.getSQLState())::startsWith);
    }
}

package waypost.storage;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.hibernate.StatelessSession;

/**
 * The node's database. While it cannot be reached, or is too far behind, work fails with a {@link Refusal} of 503 and
 * Retry-After. Futures complete on database threads.
 *
 * <p>An entity is registered by a line with its class name in {@code db/entities/PART.txt}, where PART is one of hss,
 * scscf, pcscf, dialog, events, presence and admin. Query with native SQL: the first HQL query costs a second.
 */
public interface Database {
    /** Runs a query on a reader thread. It sees every write whose future has completed. */
    <T> CompletableFuture<T> read(Function<StatelessSession, T> query);

    /**
     * Applies changes, all or none, and completes once they are on disk. Writes take effect in the order of the calls,
     * and those that arrive close together share one commit.
     */
    CompletableFuture<Void> write(List<Change> changes);

    default CompletableFuture<Void> write(Change... changes) {
        return write(List.of(changes));
    }

    /**
     * Like {@link #write}, for short work that reads what it changes or counts the rows it updated. The work may run
     * twice, the first run rolled back, so it must change nothing outside the session.
     */
    <T> CompletableFuture<T> transact(Function<StatelessSession, T> work);

    /** Like {@link #transact}, for long work such as a takeover: other writes neither wait for it nor keep order with it. */
    default <T> CompletableFuture<T> transactApart(Function<StatelessSession, T> work) {
        return transact(work);
    }

    /** Runs a query on the calling thread, which must not be the SIP thread: for start-up and HTTP requests. */
    <T> T readNow(Function<StatelessSession, T> query);

    /** Runs long work durably in a transaction of its own, on the calling thread, which must not be the SIP thread. */
    <T> T transactNow(Function<StatelessSession, T> work);

    boolean isUp();

    /** Whether other nodes may be using the same database. */
    boolean isShared();

    ChangeBus bus();
}

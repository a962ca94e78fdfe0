package waypost.admin.audit;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.admin.http.Paging;
import waypost.storage.Change;
import waypost.storage.Database;
import waypost.trace.export.TextLadder;

/** Changes made through the API or the console. Each goes to the node's log, and to the database while that is up. */
public final class AuditLog {
    private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);
    private static final long NANOS_PER_MILLI = 1_000_000;

    private final Database database;
    private final Clock clock;
    private final AtomicLong lastId = new AtomicLong();

    /** One change. Its actor is {@code api} or {@code console}, and the client's address. */
    public record Entry(Instant at, String actor, String action) {}

    public AuditLog(Database database, Clock clock) {
        this.database = database;
        this.clock = clock;
    }

    public void record(String actor, String action) {
        String sentence =
                TextLadder.printable(action.substring(0, Math.min(action.length(), AuditRow.LONGEST_SENTENCE)));
        LOG.info("{}: {}", actor, sentence);
        long fresh =
                clock.millis() * NANOS_PER_MILLI + ThreadLocalRandom.current().nextLong(NANOS_PER_MILLI / 2);
        long id = lastId.updateAndGet(last -> Math.max(last + 1, fresh));
        try {
            database.write(Change.put(new AuditRow(id, actor, sentence))).join();
        } catch (CompletionException e) {
            LOG.warn("That change is in this log alone: {}", e.getMessage());
        }
    }

    /** Newest first. */
    public Paging.Page<Entry> page(Paging paging) {
        return database.readNow(session -> paging.page(
                session
                        .createNativeQuery("select * from audit_entry order by id desc", AuditRow.class)
                        .setFirstResult(paging.offset())
                        .setMaxResults(paging.limit())
                        .list()
                        .stream()
                        .map(row -> new Entry(Instant.ofEpochMilli(row.id / NANOS_PER_MILLI), row.actor, row.sentence))
                        .toList(),
                session.createNativeQuery("select count(*) from audit_entry", Long.class)
                        .getSingleResult()));
    }

    /** Does not block. If the database is down, the next call catches up. */
    public void forgetOlderThan(Duration age) {
        long oldest = Math.max(0, clock.millis() - age.toMillis()) * NANOS_PER_MILLI;
        var unused =
                database.transact(session -> session.createNativeMutationQuery("delete from audit_entry where id < ?")
                        .setParameter(1, oldest)
                        .executeUpdate());
    }
}

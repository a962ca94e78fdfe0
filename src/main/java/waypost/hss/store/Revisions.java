package waypost.hss.store;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;
import waypost.storage.Sql;

/** Numbers every change to subscribers, so that a node can tell what it has missed. */
final class Revisions {
    static final String TOPIC = "subscribers";

    private static final int KEPT = 1000;
    private static final Duration LOCK_PATIENCE = Duration.ofSeconds(20);
    private static final Duration LOCK_RETRY = Duration.ofMillis(10);

    /** @param privateId null if anyone may have changed */
    record Step(long revision, @Nullable String privateId) {}

    private Revisions() {}

    static long current(StatelessSession session) {
        return Sql.query(session, "select revision from subscriber_revision", row -> row.getLong(1))
                .get(0);
    }

    static List<Step> after(StatelessSession session, long revision) {
        return Sql.query(
                session,
                "select revision, private_id from subscriber_change where revision > ? order by revision",
                row -> new Step(row.getLong(1), row.getString(2)),
                revision);
    }

    /** Keeps other nodes from provisioning until the transaction ends. It polls, since a long wait looks like an outage. */
    static void lock(StatelessSession session) {
        long start = System.nanoTime();
        while (Sql.query(session, "select revision from subscriber_revision for update skip locked", row -> true)
                .isEmpty()) {
            if (System.nanoTime() - start > LOCK_PATIENCE.toNanos()) {
                throw new Refusal(
                                503,
                                "provisioning-busy",
                                "Another node is importing subscribers: try again when it has finished.")
                        .with("Retry-After", "10");
            }
            LockSupport.parkNanos(LOCK_RETRY.toNanos());
        }
    }

    /** @param privateIds who has changed; empty for everyone */
    static void record(StatelessSession session, List<String> privateIds) {
        long revision = current(session);
        if (privateIds.isEmpty() || privateIds.size() > KEPT / 2) {
            Sql.update(session, "insert into subscriber_change (revision) values (?)", ++revision);
        } else {
            for (String privateId : privateIds) {
                Sql.update(
                        session,
                        "insert into subscriber_change (revision, private_id) values (?, ?)",
                        ++revision,
                        privateId);
            }
        }
        Sql.update(session, "update subscriber_revision set revision = ?", revision);
        Sql.update(session, "delete from subscriber_change where revision <= ?", revision - KEPT);
    }
}

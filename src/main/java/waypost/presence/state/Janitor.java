package waypost.presence.state;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.events.Futures;
import waypost.net.Scheduler;
import waypost.storage.Database;

/** Clears the rows that no node has in memory. Any number of nodes may run it: each of its writes is conditional. */
public final class Janitor {
    private static final Logger LOG = LoggerFactory.getLogger(Janitor.class);
    private static final Duration FIRST = Duration.ofSeconds(5);
    private static final Duration PERIOD = Duration.ofMinutes(5);
    private static final Duration ENDED_KEPT = Duration.ofMinutes(1);
    private static final String LIVE = "status in ('PENDING', 'ACTIVE')";

    private final Database database;
    private final Presentities presentities;
    private final Policy policy;
    private final Scheduler scheduler;

    public Janitor(Database database, Presentities presentities, Policy policy, Scheduler scheduler) {
        this.database = database;
        this.presentities = presentities;
        this.policy = policy;
        this.scheduler = scheduler;
    }

    public void start() {
        scheduler.after(FIRST, this::sweep);
        scheduler.every(PERIOD, this::sweep);
    }

    private void sweep() {
        CompletableFuture<List<WatcherRow>> orphans = database.read(session -> session.createNativeQuery(
                        "select * from presence_watcher w where " + LIVE
                                + " and not exists (select 1 from event_subscription s where s.id = w.subscription_id)",
                        WatcherRow.class)
                .list());
        Futures.whenDone(
                orphans.thenCompose(this::clear),
                scheduler,
                users -> users.forEach(presentities::refresh),
                failure -> LOG.debug("Old presence rows stay until the next sweep", failure));
    }

    /** @param orphans watchers whose subscription ended just before a crash */
    private CompletableFuture<Set<String>> clear(List<WatcherRow> orphans) {
        long now = policy.clock().millis();
        Set<String> users = orphans.stream().map(WatcherRow::presentity).collect(Collectors.toSet());
        return database.transact(session -> {
            for (WatcherRow orphan : orphans) {
                session.createNativeMutationQuery(
                                "update presence_watcher set last_event = 'TIMEOUT', changed_at = :now,"
                                        + " status = case status when 'PENDING' then 'WAITING' else 'TERMINATED' end"
                                        + " where id = :id and " + LIVE)
                        .setParameter("now", now)
                        .setParameter("id", orphan.toWatcher().id())
                        .executeUpdate();
            }
            users.forEach(user -> database.bus().publish(session, PresenceStore.TOPIC, user));
            session.createNativeMutationQuery("delete from presence_publication where expires_at < :now")
                    .setParameter("now", now)
                    .executeUpdate();
            session.createNativeMutationQuery(
                            "delete from presence_watcher where (status = 'TERMINATED' and changed_at < :ended)"
                                    + " or (status = 'WAITING' and changed_at < :stale)")
                    .setParameter("ended", now - ENDED_KEPT.toMillis())
                    .setParameter(
                            "stale", now - policy.patience().plus(ENDED_KEPT).toMillis())
                    .executeUpdate();
            return users;
        });
    }
}

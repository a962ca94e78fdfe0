package waypost.storage;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.hibernate.StatelessSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Notices through a table that every node polls, for a shared H2. */
final class TableCarrier implements Notices.Carrier {
    private static final Logger LOG = LoggerFactory.getLogger(TableCarrier.class);
    private static final long POLL_MILLIS = 100;
    private static final int KEPT = 10_000;

    private final Transactions transactions;
    private final ScheduledExecutorService poller =
            Executors.newSingleThreadScheduledExecutor(Threads.named("database-listener"));
    private long seen;

    TableCarrier(Transactions transactions) {
        this.transactions = transactions;
    }

    @Override
    public void send(StatelessSession session, List<String> messages) {
        // The counter stays locked until the commit, so ids rise in the order of commits and leave no gaps.
        Sql.update(session, "update node_notice_count set last_id = last_id + ?", messages.size());
        long id = lastId(session) - messages.size();
        for (String message : messages) {
            Sql.update(session, "insert into node_notice (id, message) values (?, ?)", ++id, message);
        }
        Sql.update(session, "delete from node_notice where id < ?", id - KEPT);
    }

    @Override
    public void listen(Consumer<String> onMessage, Runnable onGap) {
        seen = transactions.read(TableCarrier::lastId);
        var unused = poller.scheduleWithFixedDelay(() -> poll(onMessage, onGap), 0, POLL_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void poll(Consumer<String> onMessage, Runnable onGap) {
        try {
            for (Map.Entry<Long, String> notice : transactions.read(session -> Sql.query(
                    session,
                    "select id, message from node_notice where id > ? order by id",
                    row -> Map.entry(row.getLong(1), row.getString(2)),
                    seen))) {
                if (notice.getKey() != seen + 1) {
                    onGap.run();
                }
                seen = notice.getKey();
                onMessage.accept(notice.getValue());
            }
        } catch (RuntimeException e) {
            LOG.debug("Cannot read the notices of other nodes: {}", e.toString());
        }
    }

    private static long lastId(StatelessSession session) {
        return Sql.query(session, "select last_id from node_notice_count", row -> row.getLong(1))
                .get(0);
    }

    @Override
    public void close() {
        poller.shutdown();
    }
}

package waypost.hss.store;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Refusal;
import waypost.storage.Database;
import waypost.storage.Threads;

/** Keeps a directory equal to its database. Every change reaches memory this way, whichever node made it. */
final class Replica implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Replica.class);
    private static final int PAGE = 5000;

    private final Database database;
    private final Directory directory;
    private final AccountReader reader;
    private final BiConsumer<Account, @Nullable Account> onChange;
    private final ExecutorService background = Executors.newSingleThreadExecutor(Threads.named("hss-replica"));
    private final AtomicReference<@Nullable CompletableFuture<Void>> queued = new AtomicReference<>();
    private long revision = -1;

    /** @param onChange takes an account and what has replaced it */
    Replica(
            Database database,
            Directory directory,
            AccountReader reader,
            BiConsumer<Account, @Nullable Account> onChange) {
        this.database = database;
        this.directory = directory;
        this.reader = reader;
        this.onChange = onChange;
    }

    /** Completes, whether or not it could, after an attempt that began later than this call. */
    CompletableFuture<Void> catchUpSoon() {
        CompletableFuture<Void> fresh = new CompletableFuture<>();
        CompletableFuture<Void> waiting = queued.compareAndExchange(null, fresh);
        if (waiting != null) {
            return waiting;
        }
        try {
            background.execute(() -> {
                queued.set(null);
                try {
                    catchUp();
                } catch (Refusal down) {
                    LOG.debug("Subscribers will be read when the database is back");
                } finally {
                    fresh.complete(null);
                }
            });
        } catch (RejectedExecutionException closed) {
            fresh.complete(null);
        }
        return fresh;
    }

    void catchUp() {
        database.readNow(session -> {
            catchUp(session);
            return true;
        });
    }

    synchronized void catchUp(StatelessSession session) {
        List<Revisions.Step> steps = revision < 0 ? List.of() : Revisions.after(session, revision);
        if (revision < 0 || !isComplete(steps)) {
            long reached = Revisions.current(session);
            readAll(session);
            revision = reached;
            return;
        }
        for (Revisions.Step step : steps) {
            String privateId = Objects.requireNonNull(step.privateId());
            SubscriberRow row = session.get(SubscriberRow.class, privateId);
            install(privateId, row == null ? null : reader.read(session, row));
            revision = step.revision();
        }
    }

    private boolean isComplete(List<Revisions.Step> steps) {
        return steps.isEmpty()
                || (steps.get(0).revision() == revision + 1
                        && steps.stream().allMatch(step -> step.privateId() != null));
    }

    private void readAll(StatelessSession session) {
        reader.loadSharedSets(session);
        Set<String> gone =
                directory.all().stream().map(Account::privateId).collect(Collectors.toCollection(HashSet::new));
        String last = "";
        List<SubscriberRow> page;
        do {
            page = session.createNativeQuery(
                            "select * from subscriber where private_id > ?1 order by private_id limit " + PAGE,
                            SubscriberRow.class)
                    .setParameter(1, last)
                    .list();
            for (SubscriberRow row : page) {
                install(row.privateId, reader.read(session, row));
                gone.remove(row.privateId);
                last = row.privateId;
            }
        } while (page.size() == PAGE);
        gone.forEach(privateId -> install(privateId, null));
    }

    private void install(String privateId, @Nullable Account read) {
        Account before = directory.get(privateId);
        Account account = read;
        if (before != null && read != null && before.subscription().equals(read.subscription())) {
            // The S-CSCF holds the old instance.
            account = new Account(before.subscription(), read.secrets(), read.profile());
        }
        if (account != null) {
            directory.put(account);
        } else if (before != null) {
            directory.remove(before);
        }
        if (before != null) {
            onChange.accept(before, account);
        }
    }

    @Override
    public void close() {
        background.shutdown();
    }
}

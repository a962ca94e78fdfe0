package waypost.storage;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;

/** The one thread that writes. All that queued while it was busy goes into one transaction, and one sync of the disk. */
final class GroupCommit implements AutoCloseable {
    private static final int LONGEST_QUEUE = 100_000;
    private static final int LARGEST_GROUP = 2000;
    private static final long IDLE_CHECK_MILLIS = 100;
    /** A quiet node commits this many times running without a pause: enough for one registration at every role. */
    private static final int BURST = 4;

    private final BlockingQueue<Job<?>> queue = new LinkedBlockingQueue<>(LONGEST_QUEUE);
    private final Transactions transactions;
    private final Notices notices;
    private final long intervalNanos;
    private final long timeoutNanos;
    private final Counter commits;
    private final Thread thread;
    private volatile boolean closed;
    private volatile @Nullable Job<?> oldest;

    private static final class Job<T> {
        final long queuedAt = System.nanoTime();
        final CompletableFuture<T> future = new CompletableFuture<>();
        final List<Change> changes;
        final @Nullable Function<StatelessSession, T> work;
        /** Stays true if its work throws. */
        boolean isWorking;

        @Nullable
        T result;

        Job(List<Change> changes, @Nullable Function<StatelessSession, T> work) {
            this.changes = changes;
            this.work = work;
        }

        void run(StatelessSession session, ChangeBatch batch) {
            changes.forEach(batch::add);
            if (work != null) {
                batch.flush();
                isWorking = true;
                result = work.apply(session);
                isWorking = false;
            }
        }

        void succeed() {
            future.complete(result);
        }
    }

    GroupCommit(Transactions transactions, Notices notices, Storage.Options options) {
        this.transactions = transactions;
        this.notices = notices;
        intervalNanos = options.commitInterval().toNanos();
        timeoutNanos = options.timeout().toNanos();
        commits = options.meters().counter("waypost.database.commits", "database", options.name());
        Gauge.builder("waypost.database.queued", queue, Queue::size)
                .tag("database", options.name())
                .register(options.meters());
        thread = Threads.named("database-writer").newThread(this::serve);
        thread.start();
    }

    CompletableFuture<Void> write(List<Change> changes) {
        return submit(new Job<Void>(changes, null));
    }

    <T> CompletableFuture<T> transact(Function<StatelessSession, T> work) {
        return submit(new Job<>(List.of(), work));
    }

    private <T> CompletableFuture<T> submit(Job<T> job) {
        if (closed) {
            return CompletableFuture.failedFuture(Health.down());
        }
        Job<?> waiting = oldest;
        boolean isBehind = waiting != null && job.queuedAt - waiting.queuedAt > timeoutNanos + intervalNanos;
        return isBehind || !queue.offer(job) ? CompletableFuture.failedFuture(Health.behind()) : job.future;
    }

    private void serve() {
        long due = System.nanoTime() - BURST * intervalNanos;
        try {
            while (!closed || !queue.isEmpty()) {
                Job<?> first = queue.poll(IDLE_CHECK_MILLIS, TimeUnit.MILLISECONDS);
                if (first != null) {
                    oldest = first;
                    due = Math.max(due, System.nanoTime() - BURST * intervalNanos) + intervalNanos;
                    pauseUntil(due);
                    List<Job<?>> group = new ArrayList<>(List.of(first));
                    queue.drainTo(group, LARGEST_GROUP);
                    commit(group);
                    oldest = null;
                }
            }
        } catch (InterruptedException e) {
            closed = true;
            queue.forEach(job -> job.future.completeExceptionally(Health.down()));
        }
    }

    private void pauseUntil(long due) {
        while (!closed && queue.size() < LARGEST_GROUP && due - System.nanoTime() > 0) {
            LockSupport.parkNanos(due - System.nanoTime());
        }
    }

    private void commit(List<Job<?>> group) {
        Throwable failure = attempt(group);
        if (failure != null && group.size() > 1 && is(Health.locked(), failure) && refuseWorking(group, failure)) {
            // Halving the group would wait for the lock again at each step.
            commit(group.stream().filter(job -> !job.isWorking).toList());
            return;
        }
        if (failure != null && group.size() > 1 && !is(Health.down(), failure)) {
            // One bad write must not fail its neighbours.
            commit(group.subList(0, group.size() / 2));
            commit(group.subList(group.size() / 2, group.size()));
            return;
        }
        if (failure != null && !(failure instanceof Refusal)) {
            // It may only have lost a race with another node, for a new row or a lock.
            failure = attempt(group);
        }
        for (Job<?> job : group) {
            if (failure == null) {
                job.succeed();
            } else {
                job.future.completeExceptionally(failure);
            }
        }
    }

    /** False if the failure came in no job's own work. */
    private static boolean refuseWorking(List<Job<?>> group, Throwable failure) {
        return group.stream().anyMatch(job -> job.isWorking && job.future.completeExceptionally(failure));
    }

    private static boolean is(Refusal kind, Throwable failure) {
        return failure instanceof Refusal refusal && refusal.failure().equals(kind.failure());
    }

    private @Nullable Throwable attempt(List<Job<?>> group) {
        try {
            group.forEach(job -> job.isWorking = false);
            commits.increment(transactions.write(session -> {
                ChangeBatch batch = new ChangeBatch(session, notices);
                group.forEach(job -> job.run(session, batch));
                batch.flush();
                return 1;
            }));
            return null;
        } catch (RuntimeException | Error e) {
            return e;
        }
    }

    /** Commits what is queued, and stops. */
    @Override
    public void close() {
        closed = true;
        Threads.await(thread, Duration.ofNanos(timeoutNanos));
    }
}

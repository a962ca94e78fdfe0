package waypost.records;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Cause;
import waypost.storage.Database;
import waypost.trace.TraceBuffer;
import waypost.trace.report.Causes;

/** Stores call records once a second, on a thread of its own. While the database is down, they wait. */
public final class RecordWriter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RecordWriter.class);
    private static final Duration PERIOD = Duration.ofSeconds(1);
    private static final Duration SWEEP_PERIOD = Duration.ofMinutes(10);
    private static final int MOST_WAITING = 20_000;

    /** On a shared database an addition waits this long, since another node may not have stored its record yet. */
    private static final Duration HEAD_START = Duration.ofSeconds(3);

    private final TraceBuffer trace;
    private final CallRecorder recorder;
    private final RecordTable table;
    private final Database database;
    private final Clock clock;
    private final Duration kept;
    private final Counter lost;
    private final List<Draft> drafts = new ArrayList<>();
    private final List<Addition> additions = new ArrayList<>();
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread writer = new Thread(task, "call-records");
        writer.setDaemon(true);
        return writer;
    });
    private long nextSweep;
    private boolean isFailing;

    /** Starts to record. */
    public RecordWriter(TraceBuffer trace, Database database, Duration kept, Clock clock, MeterRegistry meters) {
        this.trace = trace;
        this.database = database;
        this.kept = kept;
        this.clock = clock;
        recorder = new CallRecorder(database.isShared());
        table = new RecordTable();
        lost = Counter.builder("waypost.records.lost")
                .description("Call records, and ends of calls, that found no room to wait for the database")
                .register(meters);
        trace.observe(recorder);
        var unused = thread.scheduleWithFixedDelay(
                () -> write(false), PERIOD.toMillis(), PERIOD.toMillis(), TimeUnit.MILLISECONDS);
    }

    private synchronized void write(boolean isLast) {
        try {
            long now = clock.millis();
            gather(recorder.take(now, isLast));
            store(isLast || !database.isShared() ? Long.MAX_VALUE : now - HEAD_START.toMillis());
            if (now >= nextSweep && !isLast) {
                boolean isDone =
                        database.transactNow(session -> table.deleteSomeBefore(session, now - kept.toMillis()));
                nextSweep = isDone ? now + SWEEP_PERIOD.toMillis() : now;
            }
            isFailing = false;
        } catch (RuntimeException e) {
            if (!isFailing) {
                LOG.warn("Call records cannot be stored, and up to {} will wait: {}", MOST_WAITING, e.getMessage());
            }
            isFailing = true;
            dropExcess(drafts);
            dropExcess(additions);
        }
    }

    private void gather(CallRecorder.Batch batch) {
        for (Draft draft : batch.settled()) {
            if (CallRecorder.isStrangersEmergency(draft, trace)) {
                continue;
            }
            Cause cause = draft.cause() == null ? causeOf(draft) : null;
            if (cause != null) {
                draft.failedBy(cause);
                draft.awaits = Causes.liesWithAnotherNode(cause) ? draft.key : 0;
            }
            Long hungUpAt = batch.hangUps().remove(draft.awaits);
            if (draft.isOwn) {
                draft.hungUpAt = hungUpAt == null ? 0 : hungUpAt;
                draft.awaits = hungUpAt == null ? draft.awaits : 0;
                drafts.add(draft);
            } else if (hungUpAt != null) {
                additions.add(new Addition.End(draft.awaits, hungUpAt));
            } else if (cause != null && !Causes.liesWithAnotherNode(cause)) {
                additions.add(new Addition.Explanation(
                        draft.key, draft.settledAt, draft.status, Objects.requireNonNull(draft.cause())));
            }
        }
        batch.hangUps().forEach((key, at) -> additions.add(new Addition.End(key, at)));
    }

    private @Nullable Cause causeOf(Draft draft) {
        if (draft.status >= 300) {
            return Causes.ofFailure(trace.call(draft.callId), draft.firstOrder, draft.lastOrder, draft.status)
                    .orElseGet(() -> Cause.of("refused", "The answer was " + draft.status + "."));
        }
        return draft.isAcceptedText()
                ? Causes.afterAcceptance(trace.call(draft.callId), draft.firstOrder, draft.status)
                        .orElse(null)
                : null;
    }

    private void store(long additionsUpTo) {
        List<Addition> due = additions.stream()
                .filter(addition -> addition.at() <= additionsUpTo)
                .toList();
        if (!drafts.isEmpty() || !due.isEmpty()) {
            database.transactNow(session -> table.store(session, drafts, due));
            drafts.clear();
            additions.removeIf(addition -> addition.at() <= additionsUpTo);
        }
    }

    private void dropExcess(List<?> waiting) {
        if (waiting.size() > MOST_WAITING) {
            lost.increment(waiting.size() - MOST_WAITING);
            waiting.subList(MOST_WAITING, waiting.size()).clear();
        }
    }

    /** Stores what is left. */
    @Override
    public void close() {
        thread.shutdown();
        write(true);
    }
}

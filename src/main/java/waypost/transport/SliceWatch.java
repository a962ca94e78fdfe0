package waypost.transport;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import waypost.net.Flow;
import waypost.sip.SipMessage;
import waypost.sip.SipText;

/** Counts and logs each slice of work that holds the SIP thread for long, and with it every call on the node. */
final class SliceWatch implements MeterBinder {
    private static final Logger LOG = LoggerFactory.getLogger(SliceWatch.class);
    private static final long LONG_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final long ALARMING_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long LOG_PERIOD_NANOS = TimeUnit.SECONDS.toNanos(10);

    /** Reading a thread's CPU time takes a system call, so most slices make do with a recent reading. */
    private static final long READING_AGE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    private static final ThreadLocal<Subject> SUBJECT = ThreadLocal.withInitial(Subject::new);

    /** The last message of a slice. A slice starts none after 2 ms, so this is the one that took long. */
    private static final class Subject {
        @Nullable
        SipMessage<?> message;

        @Nullable
        Flow flow;
    }

    private final LongSupplier nanos;
    private final LongSupplier cpuNanos;
    private final AtomicLong working = new AtomicLong();
    private final AtomicLong paused = new AtomicLong();
    private long start;
    private long cpuReading;
    private long readAt;
    private long loggedAt;

    SliceWatch() {
        this(System::nanoTime, ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime);
    }

    SliceWatch(LongSupplier nanos, LongSupplier cpuNanos) {
        this.nanos = nanos;
        this.cpuNanos = cpuNanos;
        loggedAt = nanos.getAsLong() - LOG_PERIOD_NANOS;
        readAt = loggedAt;
    }

    /** Names what the current thread's slice is working on. */
    static void handles(SipMessage<?> message, Flow flow) {
        Subject subject = SUBJECT.get();
        subject.message = message;
        subject.flow = flow;
    }

    void begin() {
        start = nanos.getAsLong();
        if (start - readAt > READING_AGE_NANOS) {
            cpuReading = cpuNanos.getAsLong();
            readAt = start;
        }
    }

    /** @param work the task that ran, or words for it */
    void end(Object work) {
        long took = nanos.getAsLong() - start;
        Subject subject = SUBJECT.get();
        if (took >= LONG_NANOS) {
            long cpu = Math.min(took, cpuNanos.getAsLong() - cpuReading);
            (cpu >= LONG_NANOS ? working : paused).incrementAndGet();
            log(took, cpu, describe(work, subject));
        }
        subject.message = null;
    }

    private void log(long took, long cpu, String work) {
        if (start - loggedAt >= LOG_PERIOD_NANOS) {
            loggedAt = start;
            LOG.atLevel(took >= ALARMING_NANOS ? Level.WARN : Level.INFO)
                    .log(
                            "The SIP thread was held for {} ms ({} ms of CPU) by {}",
                            TimeUnit.NANOSECONDS.toMillis(took),
                            TimeUnit.NANOSECONDS.toMillis(cpu),
                            work);
        }
    }

    private static String describe(Object work, Subject subject) {
        SipMessage<?> message = subject.message;
        if (message != null) {
            return SipText.excerpt(message.method()) + " of " + message.size() + " bytes from " + subject.flow
                    + ", Call-ID " + SipText.excerpt(message.callId());
        }
        String name = work.getClass().getName();
        return work instanceof String words ? words : "a task of " + name.substring(0, (name + "$").indexOf('$'));
    }

    @Override
    public void bindTo(MeterRegistry meters) {
        register(meters, "work", working);
        register(meters, "pause", paused);
    }

    private static void register(MeterRegistry meters, String cause, AtomicLong count) {
        FunctionCounter.builder("waypost.sip.long.slices", count, AtomicLong::get)
                .description(
                        "Times that the SIP thread was held for 50 ms: by its work, or by the collector or a busy machine")
                .tag("cause", cause)
                .register(meters);
    }
}

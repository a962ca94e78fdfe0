package waypost.transport;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import waypost.net.Scheduler;

/**
 * The SIP thread's timers. A call sets some twenty, so those of one tick share one wake-up.
 * Start them on that thread.
 */
final class Timers {
    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private final ScheduledExecutorService loop;
    private final Executor runner;
    private final long origin = System.nanoTime();
    private final Map<Long, List<Timer>> byTick = new HashMap<>();

    /** A cancelled timer stays until its tick, without its task. */
    static final class Timer implements Scheduler.Timeout {
        private final long tick;
        private @Nullable Runnable task;

        private Timer(long tick, Runnable task) {
            this.tick = tick;
            this.task = task;
        }

        @Override
        public void cancel() {
            task = null;
        }
    }

    Timers(ScheduledExecutorService loop, Executor runner) {
        this.loop = loop;
        this.runner = runner;
    }

    Timer create(Duration delay, Runnable task) {
        return new Timer((now() + delay.toNanos()) / TICK_NANOS + 1, task);
    }

    void start(Timer timer) {
        byTick.computeIfAbsent(timer.tick, this::wakeAt).add(timer);
    }

    private List<Timer> wakeAt(long tick) {
        if (!loop.isShutdown()) {
            var unused = loop.schedule(() -> fire(tick), tick * TICK_NANOS - now(), TimeUnit.NANOSECONDS);
        }
        return new ArrayList<>();
    }

    private void fire(long tick) {
        for (Timer timer : Objects.requireNonNull(byTick.remove(tick))) {
            Runnable due = timer.task;
            timer.task = null;
            if (due != null) {
                runner.execute(due);
            }
        }
    }

    private long now() {
        return System.nanoTime() - origin;
    }
}

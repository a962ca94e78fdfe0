package waypost.net;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * The SIP thread. Roles, transports and timers all run on it, so a role's state needs no lock, and nothing on it may
 * block. Other threads reach that state through {@link #execute} or {@link #call}.
 */
public interface Scheduler extends Executor {

    /** A pending timer. */
    interface Timeout {
        /** Stops the timer, if it has not fired, and lets go of its task. */
        void cancel();
    }

    /** Runs a task after a delay, to within 20 ms. Call this on the SIP thread, or before the node serves. */
    Timeout after(Duration delay, Runnable task);

    /** Runs a task again and again, for as long as the node runs. */
    default void every(Duration period, Runnable task) {
        after(period, () -> {
            every(period, task);
            task.run();
        });
    }

    /** Computes a value on the SIP thread. */
    default <T> CompletableFuture<T> call(Supplier<T> task) {
        return CompletableFuture.supplyAsync(task, this);
    }
}

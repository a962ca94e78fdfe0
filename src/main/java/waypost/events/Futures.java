package waypost.events;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings the results of background work back to the SIP thread. */
public final class Futures {
    private static final Logger LOG = LoggerFactory.getLogger(Futures.class);

    private Futures() {}

    /** Calls one of two continuations: at once if the result is ready, else later on the scheduler. */
    public static <T> void whenDone(
            CompletableFuture<T> result, Executor scheduler, Consumer<T> next, Consumer<Throwable> failed) {
        BiConsumer<T, Throwable> finish = (value, failure) -> {
            try {
                if (failure == null) {
                    next.accept(value);
                } else {
                    failed.accept(
                            failure instanceof CompletionException
                                    ? Objects.requireNonNullElse(failure.getCause(), failure)
                                    : failure);
                }
            } catch (RuntimeException e) {
                LOG.error("A continuation failed", e);
            }
        };
        var unused = result.isDone() ? result.whenComplete(finish) : result.whenCompleteAsync(finish, scheduler);
    }

    /** Waits for a result on a thread that may block, and throws what it failed with. */
    public static <T> T join(CompletableFuture<T> result) {
        try {
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** The same result, for stages that must run on the scheduler. It costs no hand-over if it is ready. */
    public static <T> CompletableFuture<T> on(Executor scheduler, CompletableFuture<T> result) {
        if (result.isDone()) {
            return result;
        }
        CompletableFuture<T> moved = new CompletableFuture<>();
        whenDone(result, scheduler, moved::complete, moved::completeExceptionally);
        return moved;
    }
}

package waypost.relay;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import waypost.proxy.Hop;

/** Keeps a call's messages in order while some wait for the relay. One that need not wait, and follows none, goes at once. */
final class Turns {

    private static final int MOST_WAITING = 64;

    private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);
    private int waiting;

    boolean isFull() {
        return waiting >= MOST_WAITING;
    }

    /** Starts {@code work} when all earlier turns are over, and gives its result to {@code next} in the hop's name. */
    <T> void take(Hop hop, Supplier<CompletableFuture<T>> work, Consumer<T> next) {
        CompletableFuture<Void> before = last;
        CompletableFuture<Void> over = new CompletableFuture<>();
        last = over;
        waiting++;
        CompletableFuture<T> result = before.thenCompose(earlier -> work.get());
        hop.await(result.handle((value, failure) -> true), done -> {
            try {
                next.accept(result.join());
            } finally {
                waiting--;
                over.complete(null);
            }
        });
    }

    /** Runs a task when all turns so far are over. */
    void after(Runnable task) {
        var unused = last.thenRun(task);
    }
}

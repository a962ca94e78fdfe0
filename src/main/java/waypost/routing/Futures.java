package waypost.routing;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Combines look-ups that each give a list. */
final class Futures {
    private Futures() {}

    /** The results in order. A failed part is left out, unless nothing else was found. */
    static <T> CompletableFuture<List<T>> concat(List<CompletableFuture<List<T>>> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        CompletableFuture<Void> all = CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new));
        return all.handle((done, failure) -> parts.stream()
                        .filter(part -> !part.isCompletedExceptionally())
                        .flatMap(part -> part.join().stream())
                        .toList())
                .thenCompose(found ->
                        found.isEmpty() ? all.thenApply(done -> found) : CompletableFuture.completedFuture(found));
    }

    /** The first look-up's result or, if that is empty, the second's. */
    static <T> CompletableFuture<List<T>> orElse(
            CompletableFuture<List<T>> first, Supplier<CompletableFuture<List<T>>> second) {
        return first.thenCompose(found -> found.isEmpty() ? second.get() : CompletableFuture.completedFuture(found));
    }
}

package waypost.scscf.binding;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs the asynchronous steps for one key one after another. Use it on the SIP thread, where the steps must end too. */
final class Turns {
    private final Map<String, CompletableFuture<?>> last = new HashMap<>();

    <T> CompletableFuture<T> take(String key, Supplier<CompletableFuture<T>> step) {
        CompletableFuture<Boolean> finished = new CompletableFuture<>();
        CompletableFuture<?> earlier = last.put(key, finished);
        CompletableFuture<T> result =
                (earlier == null ? CompletableFuture.completedFuture(true) : earlier).thenCompose(ready -> step.get());
        return result.whenComplete((value, failure) -> {
            last.remove(key, finished);
            finished.complete(true);
        });
    }

    boolean isBusy(String key) {
        return last.containsKey(key);
    }
}

package waypost.storage;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** The cluster of a node that has its database to itself. */
record LoneNode(String self) implements Cluster {
    @Override
    public boolean owns(String owner) {
        return true;
    }

    @Override
    public boolean isAlive(String node) {
        return self.equals(node);
    }

    @Override
    public void join(String duty, Function<String, CompletableFuture<?>> takeOver, Runnable reload) {
        // There is nobody to take over from, or to be given up by.
    }
}

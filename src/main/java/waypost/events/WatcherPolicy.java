package waypost.events;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.proxy.Hop;

/** A user's say on who may watch them, for an event package that keeps no rules of its own. Use it on the SIP thread. */
public interface WatcherPolicy {
    /** How much a watcher may know. */
    enum Insight {
        /** Nothing, and not that either: the user always looks idle. */
        NONE,
        ALLOWED,
        /** The watcher is the user. */
        OWN
    }

    /** The bodies of one subscription. */
    @FunctionalInterface
    interface StateDocuments {
        /** As {@link Feed#next}, about the identity that the watcher asked for. */
        @Nullable
        Content next(String entity, Insight insight, long version, boolean full);
    }

    /** As {@link EventPackage#admit}. The resource is an identity of the watched user. */
    CompletableFuture<Terms> admit(Hop hop);

    /** A feed that is pending, active or ended as the user's rules say, now and when they change. */
    CompletableFuture<Feed> open(Subscription subscription, StateDocuments documents);

    /** Has a notifier's subscriptions end when their watcher is barred, or changes identities. Call it at start-up. */
    void enforceOn(Notifier notifier);
}

package waypost.events;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import waypost.proxy.Hop;

/** What a notifier needs to know about one kind of event. Its methods run on the SIP thread. */
public interface EventPackage {

    /** The Event header's value, such as {@code reg}. */
    String name();

    /** The type of its documents. A SUBSCRIBE whose Accept lacks it gets 406. */
    String mediaType();

    /** How long a subscription lasts when its SUBSCRIBE does not say. */
    Duration defaultExpiry();

    /** The most subscriptions to the resource of these terms, given the notifier's usual limit. */
    default int mostSubscriptions(Terms terms, int usual) {
        return usual;
    }

    /** Decides on a new SUBSCRIBE. It refuses by throwing a {@link Refusal}, or by failing with one. */
    CompletableFuture<Terms> admit(Hop hop);

    /**
     * Starts to feed a subscription: one just admitted, or one taken up after a restart or from another node. If the
     * result fails, it is asked for again later.
     */
    CompletableFuture<Feed> open(Subscription subscription);
}

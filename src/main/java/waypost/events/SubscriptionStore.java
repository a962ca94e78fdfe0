package waypost.events;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import waypost.sip.SipRequest;

/**
 * Where one notifier's subscriptions outlive it. Each has one owner, and a write by any other node yields false. Results
 * may complete on any thread.
 */
interface SubscriptionStore {
    /** How many CSeqs and versions are reserved at once, so that a NOTIFY costs no write. */
    long BLOCK = 1000;

    /** Hears, on the SIP thread, when subscriptions change owner. */
    interface Listener {
        /** These are now this node's, each with a block reserved above its {@link Saved#reserved}. */
        void adopted(List<Saved> subscriptions);

        /** Another node says that it has taken this one. */
        void lost(String id);

        /** This node was out of touch for long enough that others may have taken it for dead. */
        void mayHaveLostAny();
    }

    /** Hands over what this node held before it stopped, and later what it takes from dead nodes. */
    void start(Listener listener);

    CompletableFuture<Boolean> insert(Saved subscription);

    CompletableFuture<Boolean> refresh(Saved subscription);

    CompletableFuture<Boolean> reserve(String id, long upTo);

    CompletableFuture<Boolean> remove(String id);

    /** Takes the subscription that an in-dialog request belongs to from whichever node has it, with a new block. */
    CompletableFuture<Optional<Saved>> claim(SipRequest request);

    /** Which of these subscriptions this node does not own. */
    CompletableFuture<Set<String>> notOwned(Set<String> ids);
}

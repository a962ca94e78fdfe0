package waypost.events;

import org.jspecify.annotations.Nullable;
import waypost.sip.SipRequest;

/** The documents of one subscription. Bursts are coalesced, so a feed keeps what changed until it is asked. */
@FunctionalInterface
public interface Feed {

    /**
     * The body of the next NOTIFY.
     *
     * @param version what a numbered document must carry: it starts at 0 and rises by one for each body
     * @param full whether the whole state is needed: first, last, after each refresh, and after a jump in version
     * @return null for no body; a NOTIFY that would then tell nothing new is not sent
     */
    @Nullable
    Content next(long version, boolean full);

    /** Whether the subscriber still waits to be authorized. */
    default boolean isPending() {
        return false;
    }

    /** A last edit of each NOTIFY, for a subscriber that departs from the standard. */
    default SipRequest adapt(SipRequest notify) {
        return notify;
    }

    /** The subscription has ended, and its last document has been taken. */
    default void ended(EndReason reason) {}

    /** The subscription goes on at another node. */
    default void moved() {}
}

package waypost.events;

import org.jspecify.annotations.Nullable;
import waypost.sip.SipRequest;

/** What one dialog has sent and has yet to send. */
final class Outbox {
    /** The last NOTIFY of a subscription. */
    record Farewell(EndReason reason, @Nullable Content content) {}

    long cseq;
    long nextVersion;
    long reserved;
    boolean reserving;
    boolean changeDue;
    boolean fullDue = true;
    /** Queued, waiting for a timer, or waiting for the answer to a NOTIFY: one at a time keeps them in order. */
    boolean busy;

    boolean toldPending;
    long quietUntilMillis;
    int retries;

    /** The headers that stay the same until the subscription is refreshed. */
    @Nullable
    SipRequest blank;

    @Nullable
    Farewell farewell;

    Outbox(long lastUsed, long reserved) {
        this.cseq = lastUsed;
        this.nextVersion = lastUsed;
        this.reserved = reserved;
    }
}

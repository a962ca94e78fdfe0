package waypost.events;

import org.jspecify.annotations.Nullable;

/** What one dialog has sent and has yet to send. Only {@link Courier} changes it. */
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

    @Nullable
    Farewell farewell;

    Outbox(long lastUsed, long reserved) {
        this.cseq = lastUsed;
        this.nextVersion = lastUsed;
        this.reserved = reserved;
    }
}

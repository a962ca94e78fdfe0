package waypost.events;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import waypost.sip.NameAddress;

/** One subscription, as its event package sees it. Use it on the SIP thread. */
public final class Subscription {
    private final Lifecycle lifecycle;
    private final EventPackage eventPackage;
    private final boolean fetch;
    private final Outbox outbox;
    private Saved saved;
    private @Nullable Feed feed;
    private boolean over;

    Subscription(Lifecycle lifecycle, EventPackage eventPackage, Saved saved, long lastUsed) {
        this.lifecycle = lifecycle;
        this.eventPackage = eventPackage;
        this.saved = saved;
        this.fetch = saved.expiresAt().equals(saved.since());
        this.outbox = new Outbox(lastUsed, lastUsed + SubscriptionStore.BLOCK);
    }

    /** The same for as long as the subscription lives, on any node. It is a dialog's tag, so show it to nobody. */
    public String id() {
        return saved.id();
    }

    public Terms terms() {
        return saved.terms();
    }

    /** The From of its SUBSCRIBE, which proves nothing. */
    public NameAddress from() {
        return saved.dialog().remote();
    }

    /** Its dialog's Call-ID, for the trace. */
    public String callId() {
        return saved.dialog().callId();
    }

    public Instant since() {
        return saved.since();
    }

    /** Whether it asked for the state only once (RFC 6665 4.4.3). It ends as soon as it is open. */
    public boolean isFetch() {
        return fetch;
    }

    /** Says that the feed may have something new, or is no longer or again pending. */
    public void changed() {
        lifecycle.changed(this);
    }

    /** Ends it. The last NOTIFY carries the full document that the feed gives during this call. */
    public void end(EndReason reason) {
        lifecycle.end(this, reason);
    }

    EventPackage eventPackage() {
        return eventPackage;
    }

    Saved saved() {
        return saved;
    }

    void update(Saved changed) {
        saved = changed;
        outbox.blank = null;
    }

    Outbox outbox() {
        return outbox;
    }

    @Nullable
    Feed feed() {
        return feed;
    }

    void feedFrom(Feed opened) {
        feed = opened;
    }

    boolean isOver() {
        return over;
    }

    void markOver() {
        over = true;
    }
}

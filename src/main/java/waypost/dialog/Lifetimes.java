package waypost.dialog;

import java.time.Clock;
import waypost.config.Settings;
import waypost.proxy.NodeSettings;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** Reads how long a dialog may live from the messages that pass. Times are in milliseconds. */
final class Lifetimes {
    /** Twice the life of a transaction: time for a last message, and for its retransmissions. */
    static final long GRACE = 64_000;

    private final Clock clock;
    private final long maxAge;
    private final long ringing;

    Lifetimes(Settings settings, Clock clock) {
        this.clock = clock;
        maxAge = settings.get(DialogSettings.MAX_AGE).toMillis();
        ringing = settings.get(NodeSettings.RING_TIMEOUT).toMillis() + GRACE;
    }

    long now() {
        return clock.millis();
    }

    long maxAge() {
        return maxAge;
    }

    /** When a request that has had no further response is certainly over. */
    long setUpDeadline() {
        return now() + ringing;
    }

    /** When the session that this 2xx refreshes runs out (RFC 4028 8.3). */
    long sessionEnd(SipResponse success) {
        long seconds = SessionTimers.seconds(success.header(HeaderNames.SESSION_EXPIRES));
        return seconds <= 0 ? Long.MAX_VALUE : now() + seconds * 1000;
    }

    /** When the subscription that this 2xx accepts runs out. A REFER's lasts until its first NOTIFY says more. */
    long subscriptionEnd(SipResponse success) {
        return now() + Math.max(0, SessionTimers.seconds(success.header(HeaderNames.EXPIRES))) * 1000 + GRACE;
    }

    /** When the subscription of this NOTIFY runs out, or 0 if it does not say. */
    long subscriptionEnd(SipRequest notify) {
        long seconds = SessionTimers.seconds(SubscriptionStates.of(notify).get("expires"));
        return seconds < 0 ? 0 : now() + seconds * 1000 + GRACE;
    }
}

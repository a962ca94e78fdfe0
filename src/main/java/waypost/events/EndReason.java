package waypost.events;

import java.util.Locale;

/** Why a subscription ended (RFC 6665 4.1.3). */
public enum EndReason {
    /** The subscriber should subscribe again at once. */
    DEACTIVATED,
    REJECTED,
    /** It expired, or the subscriber ended it or stopped answering. */
    TIMEOUT,
    /** Nobody authorized it in time. */
    GIVEUP,
    NORESOURCE;

    /** As Subscription-State spells it. */
    public String token() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package waypost.dialog;

import java.util.Objects;
import waypost.sip.HeaderNames;
import waypost.sip.Params;
import waypost.sip.SipRequest;

/** Reads Subscription-State (RFC 6665 8.2.3). */
public final class SubscriptionStates {
    private SubscriptionStates() {}

    public static boolean isTerminated(SipRequest notify) {
        return of(notify).has("terminated");
    }

    /** The state, as a flag, and its parameters. */
    static Params of(SipRequest notify) {
        return Params.parse(Objects.requireNonNullElse(notify.header(HeaderNames.SUBSCRIPTION_STATE), ""));
    }
}

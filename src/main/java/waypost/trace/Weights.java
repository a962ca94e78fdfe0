package waypost.trace;

import org.jspecify.annotations.Nullable;
import waypost.sip.SipMessage;

/** Estimates the heap that an event keeps alive. */
final class Weights {
    private static final int EVENT = 48;
    private static final int SENTENCE = 40;
    private static final int MESSAGE = 200;

    /** A header's object, strings and parsed form, beyond its characters. */
    private static final int HEADER = 130;

    private static final int RELAYED_SHARE = 6;

    private Weights() {}

    /** @param holder the lane that received the previous message */
    static int of(Event event, @Nullable Lane holder) {
        if (event instanceof Event.Passed passed) {
            SipMessage<?> message = passed.message();
            // What a role relays shares all but a few headers with what it received.
            boolean isRelayed =
                    passed.from().kind() == Lane.Kind.ROLE && passed.from().equals(holder);
            return EVENT
                    + MESSAGE
                    + (isRelayed
                            ? message.size() / RELAYED_SHARE
                            : message.size() + HEADER * message.headers().size());
        }
        if (event instanceof Event.Exchanged exchanged) {
            return EVENT + exchanged.message().size();
        }
        if (event instanceof Event.Failed failed) {
            return EVENT + 2 * SENTENCE + failed.cause().sentence().length();
        }
        return EVENT + SENTENCE + ((Event.Noted) event).sentence().length();
    }
}

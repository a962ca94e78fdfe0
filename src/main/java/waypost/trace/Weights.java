package waypost.trace;

import org.jspecify.annotations.Nullable;
import waypost.net.Cause;
import waypost.sip.Footprint;
import waypost.sip.SipMessage;

/** The heap that an event keeps alive. */
final class Weights {
    /** With its place in a list, and the lane of a neighbour. */
    private static final int EVENT = 96;

    private Weights() {}

    /** @param previous the message that was recorded before, with which a relayed one shares nearly all */
    static int of(Event event, @Nullable SipMessage<?> previous) {
        if (event instanceof Event.Passed passed) {
            return EVENT + Footprint.beyond(passed.message(), previous);
        }
        if (event instanceof Event.Exchanged exchanged) {
            return EVENT + exchanged.message().size();
        }
        if (event instanceof Event.Failed failed) {
            Cause.Fix fix = failed.cause().fix();
            return EVENT + Footprint.of(failed.cause().sentence()) + Footprint.of(fix == null ? "" : fix.subject());
        }
        return EVENT + Footprint.of(((Event.Noted) event).sentence());
    }
}

package waypost.trace;

import waypost.net.Cause;
import waypost.sip.SipMessage;

/** One thing that a role recorded. It holds references to what the role had at hand, unmasked. */
public sealed interface Event {

    /** The position among all events of this node. */
    long order();

    long millis();

    /** A message between two lanes. */
    record Passed(long order, long millis, Lane from, Lane to, SipMessage<?> message) implements Event {}

    /** A message of another protocol than SIP. */
    record Exchanged(long order, long millis, Lane from, Lane to, PeerMessage message) implements Event {}

    /** A decision. */
    record Noted(long order, long millis, Lane lane, String sentence) implements Event {}

    /** A request that a role ended with an error. */
    record Failed(long order, long millis, Lane lane, int status, Cause cause) implements Event {}
}

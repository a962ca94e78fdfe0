package waypost.trace;

import waypost.net.Cause;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;

/** Where roles record. Calls come from the SIP thread, about a hundred for each call, so they must be cheap. */
public interface Trace {

    /** A message passed between two lanes, on the wire or inside this node. Retransmissions are not recorded. */
    void message(String callId, Lane from, Lane to, SipMessage<?> message);

    /** A message of another protocol, sent or received for the sake of this Call-ID. */
    default void peerMessage(String callId, Lane from, Lane to, PeerMessage message) {}

    /** A role did something, for the reason given. */
    void decision(String callId, Lane lane, String sentence);

    /** A role ended a request with an error. */
    void failure(String callId, Lane lane, int status, Cause cause);

    /** Names the real ends of a request that only carries a text, as one to a message centre does.  */
    default void parties(SipRequest request, String from, String to) {}

    /** Something is wrong with a call that goes on all the same. It is kept as a failure with status 0. */
    default void warning(String callId, Lane lane, Cause cause) {
        failure(callId, lane, 0, cause);
    }

    /** Two Call-IDs are legs of one call. */
    void link(String callId, String otherCallId);
}

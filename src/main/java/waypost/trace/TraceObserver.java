package waypost.trace;

import waypost.sip.SipRequest;

/** Hears of the trace's events as they are recorded, on the SIP thread, whether or not the buffer then keeps them. */
public interface TraceObserver {
    /** A later leg continues a call that began under another Call-ID. */
    void onMessage(String callId, Event.Passed event, boolean isLaterLeg);

    /** See {@link Trace#parties}. */
    void onParties(SipRequest request, String from, String to);
}

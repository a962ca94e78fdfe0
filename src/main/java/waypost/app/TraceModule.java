package waypost.app;

import waypost.net.Cause;
import waypost.sip.SipMessage;
import waypost.trace.Lane;
import waypost.trace.Trace;

/** Wires one part of the product. */
final class TraceModule implements Module {
    TraceModule(Basics basics) {}

    Trace trace() {
        return new Trace() {
            @Override
            public void message(String callId, Lane from, Lane to, SipMessage<?> message) {}

            @Override
            public void decision(String callId, Lane lane, String sentence) {}

            @Override
            public void failure(String callId, Lane lane, int status, Cause cause) {}

            @Override
            public void link(String callId, String otherCallId) {}
        };
    }
}

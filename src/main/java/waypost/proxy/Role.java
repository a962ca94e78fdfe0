package waypost.proxy;

import waypost.sip.SipRequest;

/** An IMS function. It runs on the SIP thread, and never blocks. */
public interface Role {

    /**
     * Handles any request but CANCEL and the ACK of a failure, which the seam handles. It ends by responding,
     * forwarding, awaiting, or throwing a {@link Refusal} or a {@link SipSyntaxException}.
     */
    void onRequest(Hop hop);

    /**
     * Whether the top Route, which names this role, holds a token that it gave to an application server. Only then
     * does a request from an unlisted source get past the P-CSCF.
     */
    default boolean vouchesFor(SipRequest request) {
        return false;
    }
}

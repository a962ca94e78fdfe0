package waypost.proxy;

import java.util.List;
import java.util.function.Consumer;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** An IMS function, as the seam calls it. In the WAR each is a SIP Servlet. It runs on the SIP thread, and never blocks. */
public interface Role {

    /**
     * Handles any request but CANCEL and the ACK of a failure, which the seam handles. It ends by responding,
     * forwarding, awaiting, or throwing a {@link Refusal} or a {@link SipSyntaxException}.
     */
    void onRequest(Hop hop);

    /** Sees a CANCEL, which the seam then carries out. */
    default void onCancel(Hop hop, List<String> reasons) {}

    /** Sends the answer to a request that ends at this role. */
    default void answer(Hop hop, SipResponse response, Consumer<SipResponse> upstream) {
        upstream.accept(response);
    }

    /** Sends the hop's request, which this role made itself. */
    default void send(Hop hop, Consumer<SipRequest> downstream) {
        downstream.accept(hop.request());
    }

    /** Sees each response to a request that it sent on, ahead of that fork's handler. */
    default void onResponse(Hop hop, SipResponse response, Consumer<SipResponse> handler) {
        handler.accept(response);
    }

    /**
     * Whether the top Route, which names this role, holds a token that it gave to an application server. Only then
     * does a request from an unlisted source get past the P-CSCF.
     */
    default boolean vouchesFor(SipRequest request) {
        return false;
    }
}

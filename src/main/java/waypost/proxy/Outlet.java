package waypost.proxy;

import java.util.List;
import waypost.net.Refusal;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** Sends requests out of the node, each as one client transaction. */
public interface Outlet {

    /** Hears how a transaction goes. Only further 2xx responses to an INVITE can follow a final event. */
    interface Listener {
        /** A request went on the wire, with its Via: the request itself, or later its CANCEL or ACK. */
        void onSent(SipRequest request);

        /** A response as it arrived, 100 included. Its method is CANCEL if it answers that. */
        void onResponse(SipResponse response);

        /** No final response will come. */
        void onFailure(Refusal refusal);
    }

    /** A transaction under way. */
    interface Transaction {
        /** Cancels an INVITE as soon as RFC 3261 9.1 allows, with these Reason values. */
        void cancel(List<String> reasons);
    }

    /** Adds a Via and sends. An ACK gets no transaction, and no event but {@code onSent}. */
    Transaction send(SipRequest request, Destination destination, Listener listener);

    /** The same, saying whether the top Record-Route entry is this node's, for the container to write. */
    default Transaction send(SipRequest request, Destination destination, Listener listener, boolean recordRoutes) {
        return send(request, destination, listener);
    }
}

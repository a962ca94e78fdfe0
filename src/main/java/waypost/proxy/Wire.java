package waypost.proxy;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import waypost.net.Flow;
import waypost.sip.SipRequest;

/** The node's sockets, as roles see them. */
public interface Wire extends Outlet {
    /** What a role's own request, and all that other roles make of it, leave by. */
    default Outlet outletFor(SipRequest own) {
        return this;
    }

    /** Whether the other end's host says that nothing listens there. It completes on the SIP thread. */
    default CompletableFuture<Boolean> isPortClosed(Flow flow) {
        return CompletableFuture.completedFuture(false);
    }

    /** Whether a flow can carry a request: always for UDP, and for a connection while it is open. */
    boolean isOpen(Flow flow);

    /** Calls back, on the SIP thread, whenever a TCP or TLS connection closes. */
    void onClose(Consumer<Flow> listener);

    /**
     * Listens on one more UDP and TCP port. Call this before the node serves.
     *
     * @param settingKey named in the error if the port is taken
     */
    void listen(int port, String settingKey);
}

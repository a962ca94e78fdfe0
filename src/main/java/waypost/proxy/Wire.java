package waypost.proxy;

import java.util.function.Consumer;
import waypost.net.Flow;

/** The node's sockets, as roles see them. */
public interface Wire extends Outlet {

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

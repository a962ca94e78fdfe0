package waypost.server.phone;

import java.net.InetSocketAddress;
import waypost.net.Transport;

/** A way to one remote address: a UDP address, or a connection. */
interface Link {
    Transport transport();

    InetSocketAddress remote();

    /** Sends without complaint: like a real network, a dead link loses what it is given. */
    void send(byte[] bytes);
}

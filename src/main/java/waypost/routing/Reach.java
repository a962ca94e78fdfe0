package waypost.routing;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.List;
import waypost.net.Transport;
import waypost.proxy.NodeAddress;

/** The address families and transports that this node can send over. */
record Reach(boolean ipv4, boolean ipv6, List<Transport> transports) {

    static Reach of(NodeAddress address) {
        boolean ipv6 = address.bound() instanceof Inet6Address;
        boolean hasTls = address.portFor(Transport.TLS) != address.portFor(Transport.UDP);
        return new Reach(
                !ipv6 || address.bound().isAnyLocalAddress(),
                ipv6,
                hasTls ? List.of(Transport.values()) : List.of(Transport.UDP, Transport.TCP));
    }

    boolean covers(InetAddress address) {
        return address instanceof Inet6Address ? ipv6 : ipv4;
    }
}

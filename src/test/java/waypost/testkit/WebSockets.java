package waypost.testkit;

import java.net.InetAddress;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import waypost.net.Addresses;
import waypost.server.launch.NodeProcess;
import waypost.server.launch.Ports;

/** A node's WebSocket ports. */
public record WebSockets(String plain, String secure) {
    private static final Map<NodeProcess, WebSockets> ENABLED = new ConcurrentHashMap<>();

    /** Gives both ports to a node that has a certificate and is not yet started. */
    public static void enable(NodeProcess node) {
        InetAddress address = node.sip().getAddress();
        int plain = Ports.free(address);
        int secure = Ports.free(address);
        node.set("sip.ws-port", plain).set("sip.wss-port", secure);
        String host = Addresses.host(address);
        ENABLED.put(node, new WebSockets("ws://" + host + ":" + plain, "wss://" + host + ":" + secure + "/any/path"));
    }

    /** The URLs of a node that has them, as the shared layouts' P-CSCFs do. */
    public static WebSockets of(NodeProcess node) {
        return Objects.requireNonNull(ENABLED.get(node), "This node has no WebSocket ports");
    }
}

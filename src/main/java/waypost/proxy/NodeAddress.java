package waypost.proxy;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import waypost.config.Setting;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.net.Addresses;
import waypost.net.Flow;
import waypost.net.Transport;
import waypost.sip.HostPort;
import waypost.sip.Uri;

/** The addresses that this node has, and those it gives to others. */
public final class NodeAddress {
    private static final String WEBSOCKET = "ws";

    private final InetAddress bound;
    private final String host;
    private final @Nullable InetAddress advertised;
    private final int port;
    private final int tlsPort;
    private final Transport preferred;
    private final Set<Integer> ports = new HashSet<>();

    public NodeAddress(Settings settings) {
        bound = settings.get(NodeSettings.ADDRESS);
        port = settings.get(NodeSettings.PORT);
        tlsPort = settings.get(NodeSettings.TLS_PORT).orElse(port);
        preferred = settings.get(NodeSettings.TRANSPORT);
        Optional<String> given = settings.get(NodeSettings.ADVERTISED_ADDRESS);
        if (given.isEmpty() && bound.isAnyLocalAddress()) {
            throw new SettingsException(
                    "sip.address is a wildcard, so set sip.advertised-address to the address that phones use");
        }
        if (tlsPort == port
                && (preferred == Transport.TLS
                        || settings.get(NodeSettings.TLS_PORT).isPresent())) {
            throw new SettingsException("TLS needs sip.tls-port, set to another port than sip.port");
        }
        host = given.orElse(Addresses.host(bound));
        advertised = Addresses.literal(host);
        ports.add(port);
        ports.add(tlsPort);
        for (Setting<Optional<Integer>> setting : List.of(NodeSettings.WS_PORT, NodeSettings.WSS_PORT)) {
            if (!settings.get(setting).map(ports::add).orElse(true)) {
                throw new SettingsException(setting.key() + " must differ from the other SIP ports");
            }
        }
    }

    /** The address that sockets are bound to. */
    public InetAddress bound() {
        return bound;
    }

    /** The host for Via and routes. */
    public String host() {
        return host;
    }

    public int portFor(Transport transport) {
        return transport == Transport.TLS ? tlsPort : port;
    }

    /** Makes URIs with one more port count as this node's. */
    public void addPort(int extraPort) {
        ports.add(extraPort);
    }

    /** A role's loose-routing URI, as other nodes and networks should reach it. */
    public Uri uri(RoleName role) {
        return uri(role, preferred, portFor(preferred));
    }

    /** A role's loose-routing URI on one port and transport. */
    public Uri uri(RoleName role, Transport transport, int onPort) {
        Uri uri = Uri.sip(role.user(), new HostPort(host, onPort));
        return (transport == Transport.UDP ? uri : uri.withParam("transport", transport.parameter()))
                .withParam("lr", null);
    }

    /** A role's loose-routing URI, as the other end of a flow reaches it. WSS too is {@code ws} (RFC 7118 5.2). */
    public Uri uri(RoleName role, Flow flow) {
        Uri uri = uri(role, flow.transport(), flow.localPort());
        return flow.isWebSocket() ? uri.withParam("transport", WEBSOCKET) : uri;
    }

    /** Whether a URI names this node, under any spelling of its address. */
    public boolean isLocal(Uri uri) {
        Transport transport = WEBSOCKET.equalsIgnoreCase(uri.param("transport")) ? Transport.TCP : Transport.of(uri);
        if (!uri.isSip() || transport == null || !ports.contains(uri.hostPort().portOr(transport.defaultPort()))) {
            return false;
        }
        if (uri.host().equalsIgnoreCase(host)) {
            return true;
        }
        InetAddress literal = Addresses.literal(uri.host());
        return literal != null && isOwn(literal);
    }

    public boolean isLocal(InetSocketAddress address) {
        return ports.contains(address.getPort()) && isOwn(address.getAddress());
    }

    private boolean isOwn(InetAddress address) {
        return address.equals(bound)
                || address.equals(advertised)
                || (bound.isAnyLocalAddress() && address.isLoopbackAddress());
    }
}

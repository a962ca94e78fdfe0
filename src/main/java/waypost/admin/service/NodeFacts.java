package waypost.admin.service;

import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import waypost.config.Settings;
import waypost.net.Addresses;
import waypost.net.LanAddress;
import waypost.net.Transport;
import waypost.proxy.NodeAddress;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.proxy.Source;
import waypost.sip.HostPort;

/**
 * What the settings make of this node.
 *
 * @param sipAddress the host and port that phones and peers use, over UDP and TCP
 * @param tlsAddress the same for TLS, or empty
 */
public record NodeFacts(
        String domain, String sipAddress, String tlsAddress, List<String> roles, List<Peer> peers, Instant startedAt) {

    /** A listed neighbour. */
    public record Peer(String kind, String network, String source) {}

    public static NodeFacts of(Settings settings, NodeAddress address, Instant startedAt) {
        String domain = settings.get(NodeSettings.DOMAIN);
        List<Peer> peers = new ArrayList<>();
        settings.get(NodeSettings.NODES).forEach(source -> peers.add(peer("Node", domain, source)));
        settings.get(NodeSettings.APPLICATION_SERVERS)
                .forEach(source -> peers.add(peer("Application server", domain, source)));
        settings.get(NodeSettings.PARTNERS)
                .forEach(entry -> peers.add(peer("Partner", entry.getKey(), entry.getValue())));
        settings.get(NodeSettings.UNTRUSTED)
                .forEach(entry -> peers.add(peer("Untrusted network", entry.getKey(), entry.getValue())));
        return new NodeFacts(
                domain,
                address.host() + ":" + address.portFor(Transport.UDP),
                settings.get(NodeSettings.TLS_PORT)
                        .map(port -> address.host() + ":" + port)
                        .orElse(""),
                settings.get(NodeSettings.ROLES).stream().map(RoleName::title).toList(),
                peers,
                startedAt);
    }

    /** The option that would let other machines reach this node; empty if they can. */
    public String lanOption() {
        InetAddress address = Addresses.literal(sipAddress.substring(0, sipAddress.lastIndexOf(':')));
        return address != null && address.isLoopbackAddress() ? LanAddress.option() : "";
    }

    private static Peer peer(String kind, String network, Source source) {
        boolean isRange = source.prefixLength() < source.address().getAddress().length * Byte.SIZE;
        String place = new HostPort(Addresses.host(source.address()), source.port()).toString();
        return new Peer(kind, network, isRange ? place + "/" + source.prefixLength() : place);
    }
}

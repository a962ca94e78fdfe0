package waypost.thig;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import waypost.config.Settings;
import waypost.net.Addresses;
import waypost.net.Flow;
import waypost.net.Transport;
import waypost.proxy.NodeAddress;
import waypost.proxy.NodeSettings;
import waypost.proxy.Origin;
import waypost.proxy.Peers;
import waypost.proxy.RoleName;
import waypost.proxy.Source;
import waypost.sip.HostPort;
import waypost.sip.Uri;

/** Tells which hosts stand behind the border. */
final class Inside {
    private final NodeAddress self;
    private final Peers peers;
    private final String domain;
    private final List<Source> sources = new ArrayList<>();
    private final List<String> names;
    private final List<String> otherNetworks = new ArrayList<>();

    Inside(Settings settings, NodeAddress self, Peers peers) {
        this.self = self;
        this.peers = peers;
        domain = settings.get(NodeSettings.DOMAIN);
        names = settings.get(ThigSettings.INNER_NAMES);
        sources.addAll(settings.get(NodeSettings.NODES));
        sources.addAll(settings.get(NodeSettings.APPLICATION_SERVERS));
        Stream.concat(settings.get(NodeSettings.PARTNERS).stream(), settings.get(NodeSettings.UNTRUSTED).stream())
                .map(peer -> peer.getKey().toLowerCase(Locale.ROOT))
                .filter(network -> !isUnder(domain, network))
                .forEach(otherNetworks::add);
    }

    String domain() {
        return domain;
    }

    /** This THIG's own entry, which is all that other networks may see. */
    Uri door() {
        return self.uri(RoleName.THIG);
    }

    /** Whether a URI is that of one of this network's THIGs. */
    boolean isDoor(Uri uri) {
        return RoleName.of(uri) == RoleName.THIG && holds(uri);
    }

    /** Whether a URI names this node, or one behind it. */
    boolean holds(Uri uri) {
        return uri.isSip() && (self.isLocal(uri) || hides(uri.hostPort()) || isRoleAtHome(uri));
    }

    boolean holds(InetSocketAddress address) {
        Origin.Kind kind = kindAt(address);
        return kind == Origin.Kind.NETWORK || kind == Origin.Kind.APPLICATION_SERVER || self.isLocal(address);
    }

    boolean isSelf(HostPort place) {
        return self.isLocal(Uri.sip("", place));
    }

    /** Whether a host, with or without a port, must not be seen outside. This node's own address may be. */
    boolean hides(HostPort place) {
        InetAddress address = Addresses.literal(place.host());
        if (address == null) {
            String name = place.host().toLowerCase(Locale.ROOT);
            return !name.equalsIgnoreCase(self.host()) && (isListed(name) || isHomeSubdomain(name));
        }
        if (place.port() != HostPort.NO_PORT && holds(new InetSocketAddress(address, place.port()))) {
            return !isSelf(place);
        }
        return place.port() == HostPort.NO_PORT
                && !isSelf(new HostPort(place.host(), self.portFor(Transport.UDP)))
                && isInner(address);
    }

    /** Whether {@code thig.inner-names} covers a name, which is in lower case. */
    boolean isListed(String name) {
        for (String listed : names) {
            if (isUnder(name, listed)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the settings list a host as another network's. */
    boolean isForeign(HostPort place) {
        InetAddress address = Addresses.literal(place.host());
        if (address == null) {
            return isForeignName(place.host().toLowerCase(Locale.ROOT));
        }
        Origin.Kind kind = kindAt(new InetSocketAddress(address, place.portOr(Transport.UDP.defaultPort())));
        return kind == Origin.Kind.PARTNER || kind == Origin.Kind.UNTRUSTED;
    }

    private boolean isRoleAtHome(Uri uri) {
        return RoleName.of(uri) != null && uri.host().equalsIgnoreCase(domain);
    }

    private boolean isInner(InetAddress address) {
        for (Source source : sources) {
            InetSocketAddress probe = new InetSocketAddress(
                    address, source.port() == HostPort.NO_PORT ? Transport.UDP.defaultPort() : source.port());
            if (source.matches(probe) && holds(probe)) {
                return true;
            }
        }
        return false;
    }

    private boolean isHomeSubdomain(String name) {
        return name.length() > domain.length() && isUnder(name, domain) && !isForeignName(name);
    }

    private boolean isForeignName(String name) {
        return otherNetworks.stream().anyMatch(network -> isUnder(name, network));
    }

    private Origin.Kind kindAt(InetSocketAddress address) {
        return peers.at(new Flow(Transport.UDP, self.portFor(Transport.UDP), address))
                .kind();
    }

    private static boolean isUnder(String name, String parent) {
        return name.endsWith(parent)
                && (name.length() == parent.length() || name.charAt(name.length() - parent.length() - 1) == '.');
    }
}

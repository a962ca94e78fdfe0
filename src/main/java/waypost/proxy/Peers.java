package waypost.proxy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import waypost.apps.Applications;
import waypost.config.Settings;
import waypost.net.Flow;
import waypost.net.Locator;
import waypost.net.Transport;
import waypost.proxy.Origin.Kind;

/** Says who is at an address. The most specific entry of the settings wins. */
public final class Peers {
    private static final int MOST_LEARNED = 100_000;

    private record Entry(Source source, Kind kind, String network) {}

    private record CallLeg(String callId, InetAddress address) {}

    private final String domain;
    private final boolean tlsOnly;
    private final Applications applications;
    private final List<Entry> entries = new ArrayList<>();
    private final Set<InetSocketAddress> calledServers = new HashSet<>();
    private final Cache<CallLeg, String> strangers = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MOST_LEARNED)
            .expireAfterAccess(Duration.ofDays(1))
            .build();

    public Peers(Settings settings) {
        domain = settings.get(NodeSettings.DOMAIN);
        applications = new Applications(domain);
        tlsOnly = settings.get(NodeSettings.TRANSPORT) == Transport.TLS;
        settings.get(NodeSettings.NODES).forEach(source -> add(source, Kind.NETWORK, domain));
        settings.get(NodeSettings.APPLICATION_SERVERS).forEach(source -> add(source, Kind.APPLICATION_SERVER, domain));
        settings.get(NodeSettings.PARTNERS).forEach(peer -> add(peer.getValue(), Kind.PARTNER, peer.getKey()));
        settings.get(NodeSettings.UNTRUSTED).forEach(peer -> add(peer.getValue(), Kind.UNTRUSTED, peer.getKey()));
        entries.sort(Comparator.comparingInt(entry -> -entry.source().specificity()));
    }

    private void add(Source source, Kind kind, String network) {
        entries.add(new Entry(source, kind, network.toLowerCase(Locale.ROOT)));
    }

    /** The applications that this node hosts. */
    public Applications applications() {
        return applications;
    }

    public Origin at(Flow flow) {
        if (flow.isWebSocket()) {
            // A web proxy on a peer's address must not lend browsers that peer's trust.
            return new Origin(Kind.ACCESS, domain, flow);
        }
        String application = flow.transport() == Transport.UDP ? applications.nameAt(flow.remote()) : null;
        if (application != null) {
            return new Origin(Kind.APPLICATION_SERVER, domain, flow, application);
        }
        for (Entry entry : entries) {
            if (entry.source().matches(flow.remote()) && accepts(entry.kind(), flow)) {
                return new Origin(entry.kind(), entry.network(), flow);
            }
        }
        return new Origin(calledServers.contains(flow.remote()) ? Kind.APPLICATION_SERVER : Kind.ACCESS, domain, flow);
    }

    /** Else a peer's certificate could be got round by sending from its address over UDP. */
    private boolean accepts(Kind kind, Flow flow) {
        return !tlsOnly || flow.transport() == Transport.TLS || kind == Kind.APPLICATION_SERVER;
    }

    /** Whether the settings list this domain as a partner. */
    public boolean isPartner(String network) {
        return entries.stream()
                .anyMatch(
                        entry -> entry.kind() == Kind.PARTNER && entry.network().equalsIgnoreCase(network));
    }

    /** Trusts an address as an application server, because an admin's filter criteria name it. */
    public void learnApplicationServer(InetSocketAddress address) {
        calledServers.add(address);
    }

    /** Notes that a dialog was routed to an unlisted host, whose requests in that dialog are then expected. */
    void learnStranger(String callId, Locator.Target target) {
        strangers.put(new CallLeg(callId, target.address().getAddress()), target.name());
    }

    /** The name by which this dialog was routed to this source, if it was. */
    @Nullable
    String strangerIn(String callId, Flow flow) {
        return strangers.getIfPresent(new CallLeg(callId, flow.remote().getAddress()));
    }
}

package waypost.routing;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import waypost.config.Setting;
import waypost.config.Values;
import waypost.net.Transport;
import waypost.sip.Uri;

/** How the next hop is found. */
public final class RoutingSettings {
    public static final Setting<List<Map.Entry<String, Uri>>> ROUTES =
            Setting.pairs("routing.routes", "", RoutingSettings::nextHop, """
            Static routes, as domain=next hop, such as home.test=192.0.2.1:5060;transport=tcp. They come before DNS.
            Repeat a domain to fail over in that order. *.test covers subdomains, and * every other network.""");

    public static final Setting<List<InetSocketAddress>> RESOLVERS =
            new Setting<>("routing.resolvers", "", """
            DNS servers, as address or address:port, or the word system for this machine's. Empty: no DNS query is
            ever sent, and only addresses and static routes work.""", true, Resolvers::parse);

    public static final Setting<Duration> DNS_TIMEOUT = Setting.duration(
            "routing.dns-timeout",
            "2s",
            "How long a DNS query may take, over all its tries, before it fails with 504.");

    public static final Setting<List<String>> ENUM_DOMAINS = Setting.list(
            "routing.enum-domains",
            "e164.arpa",
            Values::domain,
            "The ENUM trees in which numbers that are not ours are looked up, in order. It needs routing.resolvers.");

    public static final Setting<List<Map.Entry<String, Uri>>> BREAKOUT =
            Setting.list("routing.breakout", "", NumberRouter::breakoutEntry, """
            Gateways for numbers that neither the HSS nor ENUM knows, as next hop or as +prefix=next hop. The longest
            prefix wins. Empty: such numbers get 404.""");

    public static final Setting<Optional<Uri>> EXIT = Setting.optional("routing.exit", RoutingSettings::nextHop, """
            The node whose THIG this node's S-CSCF leaves the network by. Empty: with thig.mode on, this node if it runs
            the I-CSCF, else wherever the home domain leads.""");

    private RoutingSettings() {}

    static Uri nextHop(String text) {
        Uri uri = Values.sipUri(text);
        if (Transport.of(uri) == null) {
            throw new IllegalArgumentException("expected the transport udp, tcp or tls");
        }
        return uri;
    }
}

package waypost.proxy;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map.Entry;
import java.util.Optional;
import java.util.stream.Stream;
import waypost.config.Setting;
import waypost.config.Values;
import waypost.net.Addresses;
import waypost.net.Transport;

/** What this node is, and who its neighbours are. */
public final class NodeSettings {
    private static final String SOURCES =
            " An entry is an address, an address and port, or a range such as 10.0.0.0/24.";

    public static final Setting<String> DOMAIN =
            Setting.of("domain", "ims.test", Values::domain, "The home domain, which is also this network's name.");

    public static final Setting<List<RoleName>> ROLES = new Setting<>(
            "roles",
            "pcscf,icscf,scscf,presence,sms,mmtel",
            "The roles that this node runs. The I-CSCF includes the THIG.",
            true,
            NodeSettings::roles);

    public static final Setting<InetAddress> ADDRESS = Setting.of(
            "sip.address",
            "127.0.0.1",
            Values::address,
            "The IPv4 or IPv6 address that SIP listens on and is sent from.");

    public static final Setting<Integer> PORT =
            Setting.of("sip.port", "5060", Values::port, "The SIP port, UDP and TCP.");

    public static final Setting<Optional<String>> ADVERTISED_ADDRESS =
            Setting.optional("sip.advertised-address", NodeSettings::host, """
            The address or name that this node writes into Via and routes, when others reach it through NAT or
            sip.address is a wildcard. Empty: sip.address.""");

    public static final Setting<Transport> TRANSPORT = Setting.choice(
            "sip.transport",
            Transport.UDP,
            "The transport that this node asks other nodes and networks to reach it by. With tls, it knows them over TLS alone.");

    public static final Setting<Optional<Integer>> TLS_PORT = Setting.optional(
            "sip.tls-port",
            Values::port,
            "The port for SIP over TLS, usually 5061. Empty: no TLS. It needs tls.certificate.");

    public static final Setting<Optional<Integer>> WS_PORT =
            Setting.optional("sip.ws-port", Values::port, "The port for SIP over WebSocket, at any path. Empty: none.");
    public static final Setting<Optional<Integer>> WSS_PORT = Setting.optional(
            "sip.wss-port",
            Values::port,
            "The port for SIP over WebSocket over TLS, which an HTTPS page needs. Empty: none. It needs tls.certificate.");
    public static final Setting<Duration> FAILOVER_TIMEOUT = Setting.duration(
            "sip.failover-timeout",
            "2s",
            "How long a next hop may stay silent before another of its addresses is tried.");

    public static final Setting<Duration> RING_TIMEOUT = Setting.duration(
            "sip.ring-timeout",
            "185s",
            "How long an INVITE may go without any response before it is cancelled (timer C).");

    public static final Setting<List<Source>> NODES =
            Setting.list("peers.nodes", "", Source::parse, "The other nodes of this network." + SOURCES);

    public static final Setting<List<Source>> APPLICATION_SERVERS = Setting.list(
            "peers.application-servers",
            "",
            Source::parse,
            "Application servers that may start requests. One that filter criteria have sent a request to counts as listed.");

    public static final Setting<List<Entry<String, Source>>> PARTNERS = Setting.pairs(
            "peers.partners",
            "",
            Source::parse,
            "Networks inside the trust domain, as domain=source. Their asserted identities are believed.");

    public static final Setting<List<Entry<String, Source>>> UNTRUSTED = Setting.pairs(
            "peers.untrusted",
            "",
            Source::parse,
            "Networks that may call our users but are outside the trust domain, as domain=source.");

    private NodeSettings() {}

    private static List<RoleName> roles(List<String> names) {
        List<RoleName> choices = Stream.of(RoleName.values())
                .filter(role -> role != RoleName.THIG)
                .toList();
        if (names.equals(List.of("all"))) {
            return choices.stream().filter(role -> role != RoleName.HSS).toList();
        }
        List<String> wanted = names.stream()
                .map(name -> name.toLowerCase(Locale.ROOT).replace("-", ""))
                .distinct()
                .toList();
        List<RoleName> roles =
                choices.stream().filter(role -> wanted.contains(role.user())).toList();
        if (roles.isEmpty() || roles.size() != wanted.size()) {
            throw new IllegalArgumentException(
                    "expected all, or one or more of pcscf, icscf, scscf, presence, sms, mmtel, hss");
        }
        return roles;
    }

    private static String host(String text) {
        InetAddress literal = Addresses.literal(text);
        return literal == null ? Values.domain(text) : Addresses.host(literal);
    }
}

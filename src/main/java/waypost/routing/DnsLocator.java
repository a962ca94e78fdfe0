package waypost.routing;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.NAPTRRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;
import waypost.net.Locator.Target;
import waypost.net.Transport;
import waypost.sip.HostPort;
import waypost.sip.Uri;

/** RFC 3263 4: NAPTR picks the transport, SRV the hosts and ports, and A or AAAA the addresses. */
final class DnsLocator {
    static final Comparator<NAPTRRecord> NAPTR_ORDER =
            Comparator.comparingInt(NAPTRRecord::getOrder).thenComparingInt(NAPTRRecord::getPreference);

    private static final Map<String, Transport> SERVICES =
            Map.of("SIP+D2U", Transport.UDP, "SIP+D2T", Transport.TCP, "SIPS+D2T", Transport.TLS);
    private static final int MOST_SERVERS = 8;

    private final Dns dns;
    private final Reach reach;

    DnsLocator(Dns dns, Reach reach) {
        this.dns = dns;
        this.reach = reach;
    }

    /** The addresses for a URI whose host is a name. {@code transport} is the one it asks for, or UDP. */
    CompletableFuture<List<Target>> locate(Uri uri, Transport transport) {
        String domain = uri.host();
        Supplier<CompletableFuture<List<Target>>> plain =
                () -> addresses(domain, uri.hostPort().portOr(transport.defaultPort()), transport, domain);
        if (uri.port() != HostPort.NO_PORT) {
            return plain.get();
        }
        CompletableFuture<List<Service>> services = uri.params().has("transport") || transport == Transport.TLS
                ? servers(serviceName(domain, transport), transport)
                : Futures.orElse(pointedTo(domain), () -> wellKnown(domain));
        return services.thenCompose(found -> found.isEmpty() ? plain.get() : addresses(found, domain));
    }

    private record Service(SRVRecord server, Transport transport) {}

    private CompletableFuture<List<Service>> pointedTo(String domain) {
        return dns.queryIfServed(domain, Type.NAPTR, NAPTRRecord.class).thenCompose(pointers -> {
            List<CompletableFuture<List<Service>>> parts = new ArrayList<>();
            for (NAPTRRecord pointer : pointers.stream().sorted(NAPTR_ORDER).toList()) {
                Transport transport = SERVICES.get(pointer.getService().toUpperCase(Locale.ROOT));
                if (transport != null
                        && reach.transports().contains(transport)
                        && "s".equalsIgnoreCase(pointer.getFlags())) {
                    parts.add(servers(pointer.getReplacement().toString(), transport));
                }
            }
            return Futures.concat(parts);
        });
    }

    private CompletableFuture<List<Service>> wellKnown(String domain) {
        return Futures.concat(reach.transports().stream()
                .map(transport -> servers(serviceName(domain, transport), transport))
                .toList());
    }

    private static String serviceName(String domain, Transport transport) {
        return (transport == Transport.TLS ? "_sips._tcp." : "_sip._" + transport.parameter() + ".") + domain;
    }

    private CompletableFuture<List<Service>> servers(String name, Transport transport) {
        return dns.query(name, Type.SRV, SRVRecord.class)
                .thenApply(servers -> SrvOrder.of(servers, ThreadLocalRandom.current()).stream()
                        .map(server -> new Service(server, transport))
                        .toList());
    }

    /** A certificate must name the domain, not the host that SRV gave (RFC 5922 4). The root means "no service". */
    private CompletableFuture<List<Target>> addresses(List<Service> services, String domain) {
        return Futures.concat(services.stream()
                .filter(service -> !service.server().getTarget().equals(Name.root))
                .limit(MOST_SERVERS)
                .map(service -> addresses(
                        service.server().getTarget().toString(),
                        service.server().getPort(),
                        service.transport(),
                        domain))
                .toList());
    }

    private CompletableFuture<List<Target>> addresses(String host, int port, Transport transport, String domain) {
        List<CompletableFuture<List<InetAddress>>> families = new ArrayList<>(2);
        if (reach.ipv6()) {
            families.add(dns.query(host, Type.AAAA, AAAARecord.class)
                    .thenApply(
                            found -> found.stream().map(AAAARecord::getAddress).toList()));
        }
        if (reach.ipv4()) {
            families.add(dns.query(host, Type.A, ARecord.class)
                    .thenApply(found -> found.stream().map(ARecord::getAddress).toList()));
        }
        return Futures.concat(families)
                .thenApply(found -> found.stream()
                        .map(address -> new Target(transport, new InetSocketAddress(address, port), domain))
                        .toList());
    }
}

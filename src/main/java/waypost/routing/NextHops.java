package waypost.routing;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.net.Addresses;
import waypost.net.Cause;
import waypost.net.Locator;
import waypost.net.Refusal;
import waypost.net.Transport;
import waypost.proxy.NodeAddress;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.sip.HostPort;
import waypost.sip.Uri;

/** Finds a URI's addresses: a literal, a static route, this node for the home domain, and only then DNS. */
public final class NextHops implements Locator {
    private final String domain;
    private final NodeAddress self;
    private final boolean isHomeEntry;
    private final StaticRoutes routes;
    private final Reach reach;
    private final @Nullable DnsLocator names;

    public NextHops(Settings settings, NodeAddress self, Dns dns) {
        this.self = self;
        domain = settings.get(NodeSettings.DOMAIN);
        isHomeEntry = settings.get(NodeSettings.ROLES).contains(RoleName.ICSCF);
        routes = new StaticRoutes(settings.get(RoutingSettings.ROUTES));
        reach = Reach.of(self);
        names = dns.isOn() ? new DnsLocator(dns, reach) : null;
    }

    @Override
    public CompletableFuture<List<Target>> locate(Uri uri) {
        if (!uri.isSip()) {
            return refused(416, "unroutable-uri", uri + " names no host, and nothing turned it into a SIP URI.");
        }
        InetAddress literal = literal(uri.host());
        if (literal != null) {
            return at(literal, uri, uri.host());
        }
        String name = canonical(uri.host());
        boolean isHome = name.equals(domain);
        List<Uri> fixed = isHome ? routes.exactly(name) : routes.covering(name);
        if (!fixed.isEmpty()) {
            return Futures.concat(
                    fixed.stream().map(hop -> direct(completed(hop, uri), name)).toList());
        }
        if (isHome && isHomeEntry) {
            InetSocketAddress here = new InetSocketAddress(self.bound(), self.portFor(Transport.UDP));
            return CompletableFuture.completedFuture(List.of(new Target(Transport.UDP, here, name)));
        }
        return direct(uri, name);
    }

    /** RFC 6761 6.3: localhost is never asked for. */
    private @Nullable InetAddress literal(String host) {
        String loopback = reach.ipv4() ? "127.0.0.1" : "::1";
        return Addresses.literal("localhost".equalsIgnoreCase(host) ? loopback : host);
    }

    private static String canonical(String host) {
        return (host.endsWith(".") ? host.substring(0, host.length() - 1) : host).toLowerCase(Locale.ROOT);
    }

    /** What a route leaves open is taken from the URI, and a sips URI never leaves in the clear. */
    private static Uri completed(Uri route, Uri wanted) {
        String transport = "sips".equals(wanted.scheme())
                ? Transport.TLS.parameter()
                : route.params().has("transport") ? null : wanted.param("transport");
        Uri hop = transport == null ? route : route.withParam("transport", transport);
        return hop.port() == HostPort.NO_PORT ? hop.withHostPort(new HostPort(hop.host(), wanted.port())) : hop;
    }

    private CompletableFuture<List<Target>> direct(Uri uri, String name) {
        InetAddress literal = literal(uri.host());
        Transport transport = Transport.of(uri);
        if (literal != null) {
            return at(literal, uri, name);
        }
        if (transport == null) {
            return unknownTransport(uri);
        }
        if (names == null) {
            return CompletableFuture.failedFuture(
                    noRoute(uri.host(), "it has no static route, and no DNS resolver is set"));
        }
        return names.locate(uri, transport).thenApply(targets -> {
            if (targets.isEmpty()) {
                throw noRoute(uri.host(), "it has no static route, and DNS has no address that this node can reach");
            }
            return targets;
        });
    }

    private CompletableFuture<List<Target>> at(InetAddress address, Uri uri, String name) {
        Transport transport = Transport.of(uri);
        if (transport == null) {
            return unknownTransport(uri);
        }
        if (!reach.covers(address)) {
            return refused(
                    502,
                    "other-address-family",
                    uri.host() + " cannot be reached from " + Addresses.host(self.bound())
                            + ": one is IPv4 and the other IPv6.");
        }
        InetSocketAddress target = new InetSocketAddress(address, uri.hostPort().portOr(transport.defaultPort()));
        return CompletableFuture.completedFuture(List.of(new Target(transport, target, name)));
    }

    private static Refusal noRoute(String host, String why) {
        return new Refusal(
                404,
                Cause.of("no-route", "There is no route to " + host + ": " + why + ".")
                        .fixAt(Cause.Place.SETTING, RoutingSettings.ROUTES.key()));
    }

    private static CompletableFuture<List<Target>> unknownTransport(Uri uri) {
        return refused(502, "unknown-transport", uri + " asks for a transport other than UDP, TCP and TLS.");
    }

    private static CompletableFuture<List<Target>> refused(int status, String code, String sentence) {
        return CompletableFuture.failedFuture(new Refusal(status, code, sentence));
    }
}

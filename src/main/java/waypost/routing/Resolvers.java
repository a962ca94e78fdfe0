package waypost.routing;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.xbill.DNS.ResolverConfig;
import org.xbill.DNS.SimpleResolver;
import waypost.config.Values;
import waypost.net.Addresses;
import waypost.sip.HostPort;

/** Reads the setting that names DNS servers. */
final class Resolvers {
    private Resolvers() {}

    static List<InetSocketAddress> parse(List<String> items) {
        return items.stream().flatMap(item -> servers(item).stream()).toList();
    }

    private static List<InetSocketAddress> servers(String item) {
        if ("system".equalsIgnoreCase(item)) {
            return ResolverConfig.getCurrentConfig().servers();
        }
        InetAddress bare = Addresses.literal(item);
        if (bare != null) {
            return List.of(new InetSocketAddress(bare, SimpleResolver.DEFAULT_PORT));
        }
        HostPort server = HostPort.parse(item);
        return List.of(
                new InetSocketAddress(Values.address(server.host()), server.portOr(SimpleResolver.DEFAULT_PORT)));
    }
}

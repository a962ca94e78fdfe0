package waypost.net;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The address at which other machines most likely reach this one. Nothing is sent to find it. */
public final class LanAddress {
    private static final Path LINUX_ROUTES = Path.of("/proc/net/route");

    private LanAddress() {}

    /** The option that makes a node serve phones on other machines. */
    public static String option() {
        return "--set sip.address=" + find().map(Addresses::bare).orElse("ADDRESS-OF-THIS-MACHINE");
    }

    private static Optional<InetAddress> find() {
        List<InetAddress> addresses = new ArrayList<>();
        try {
            List<String> routes = Files.isReadable(LINUX_ROUTES) ? Files.readAllLines(LINUX_ROUTES) : List.of();
            List<NetworkInterface> links = Collections.list(NetworkInterface.getNetworkInterfaces());
            // Bridges for containers have addresses too, so the link with the default route goes first.
            links.sort(Comparator.comparing((NetworkInterface link) ->
                            routes.stream().noneMatch(route -> route.startsWith(link.getName() + "\t00000000\t")))
                    .thenComparing(NetworkInterface::getIndex));
            for (NetworkInterface link : links) {
                if (link.isUp()) {
                    addresses.addAll(Collections.list(link.getInetAddresses()));
                }
            }
        } catch (IOException e) {
            return Optional.empty();
        }
        return addresses.stream()
                .filter(address -> !address.isLoopbackAddress() && !address.isLinkLocalAddress())
                .min(Comparator.comparing(address -> !(address instanceof Inet4Address)));
    }
}

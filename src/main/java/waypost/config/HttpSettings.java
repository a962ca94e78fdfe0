package waypost.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;

/** Where the admin port listens. */
public final class HttpSettings {
    public static final Setting<Optional<InetAddress>> ADDRESS = Setting.optional(
            "http.address",
            Values::address,
            "The address of the console, the API and XCAP. Empty: sip.address if that is a loopback address, else 127.0.0.1.");

    public static final Setting<Integer> PORT =
            Setting.of("http.port", "8080", Values::port, "The port of the console, the API and XCAP.");

    public static final Setting<Boolean> TLS =
            Setting.flag("http.tls", false, "Whether that port speaks HTTPS, with tls.certificate.");

    private HttpSettings() {}

    /** The address to listen on, for a node whose SIP listens on {@code sipAddress}. */
    public static InetSocketAddress listenAddress(Settings settings, InetAddress sipAddress) {
        InetAddress fallback = sipAddress.isLoopbackAddress() ? sipAddress : Values.address("127.0.0.1");
        return new InetSocketAddress(settings.get(ADDRESS).orElse(fallback), settings.get(PORT));
    }
}

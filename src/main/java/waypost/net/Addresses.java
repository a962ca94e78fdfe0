package waypost.net;

import io.netty.util.NetUtil;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import waypost.sip.HostPort;

/** IP addresses as text. Nothing here asks DNS. */
public final class Addresses {
    private Addresses() {}

    /** The address that a literal spells, with or without brackets, or null for a host name. */
    public static @Nullable InetAddress literal(String host) {
        return NetUtil.createInetAddressFromIpAddressString(host);
    }

    /** The shortest spelling of an address, without brackets. */
    public static String bare(InetAddress address) {
        return NetUtil.toAddressString(address);
    }

    /** An address as the host of a URI. */
    public static String host(InetAddress address) {
        return address instanceof Inet6Address ? "[" + bare(address) + "]" : bare(address);
    }

    public static HostPort hostPort(InetSocketAddress address) {
        return new HostPort(host(address.getAddress()), address.getPort());
    }
}

package waypost.proxy;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import waypost.config.Values;
import waypost.net.Addresses;
import waypost.sip.HostPort;

/** A range of addresses, and perhaps one port, that a peer sends from. */
public record Source(InetAddress address, int prefixLength, int port) {

    /** Reads {@code 10.0.0.1}, {@code 10.0.0.1:5060}, {@code [::1]:5060} or {@code 10.0.0.0/24}. */
    public static Source parse(String text) {
        int slash = text.indexOf('/');
        String place = slash < 0 ? text : text.substring(0, slash);
        InetAddress address = Addresses.literal(place);
        int port = HostPort.NO_PORT;
        if (address == null) {
            HostPort hostPort = HostPort.parse(place);
            address = Values.address(hostPort.host());
            port = hostPort.port();
        }
        int bits = address.getAddress().length * Byte.SIZE;
        return new Source(address, slash < 0 ? bits : Values.number(text.substring(slash + 1), 0, bits), port);
    }

    public boolean matches(InetSocketAddress remote) {
        byte[] ours = address.getAddress();
        byte[] theirs = remote.getAddress().getAddress();
        if ((port != HostPort.NO_PORT && port != remote.getPort()) || ours.length != theirs.length) {
            return false;
        }
        int hostBits = ours.length * Byte.SIZE - prefixLength;
        return hostBits == 0
                ? Arrays.equals(ours, theirs)
                : new BigInteger(1, ours).xor(new BigInteger(1, theirs)).bitLength() <= hostBits;
    }

    int specificity() {
        return 2 * prefixLength + (port == HostPort.NO_PORT ? 0 : 1);
    }
}

package waypost.net;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Base64;

/**
 * A path to a neighbour (RFC 5626 3.3): a transport, one of this node's ports, and the neighbour's address.
 *
 * @param isWebSocket whether messages travel in WebSocket frames (RFC 7118), over TCP or TLS. Only a phone opens such a flow
 */
public record Flow(Transport transport, int localPort, InetSocketAddress remote, boolean isWebSocket) {
    private static final int FIXED_BYTES = 5;

    public Flow(Transport transport, int localPort, InetSocketAddress remote) {
        this(transport, localPort, remote, false);
    }

    /** The transport as Via names it. */
    public String viaTransport() {
        return !isWebSocket ? transport.name() : transport == Transport.TLS ? "WSS" : "WS";
    }

    /** A short form that is legal in a URI parameter. It is not secret, and not signed. */
    public String token() {
        byte[] address = remote.getAddress().getAddress();
        char letter = transport.name().charAt(1);
        ByteBuffer packed = ByteBuffer.allocate(FIXED_BYTES + address.length)
                .put((byte) (isWebSocket ? Character.toLowerCase(letter) : letter))
                .putChar((char) localPort)
                .putChar((char) remote.getPort())
                .put(address);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(packed.array());
    }

    /** Reads what {@link #token} wrote. */
    public static Flow fromToken(String token) {
        ByteBuffer packed = ByteBuffer.wrap(Base64.getUrlDecoder().decode(token));
        char letter = (char) packed.get();
        Transport transport = switch (Character.toUpperCase(letter)) {
            case 'D' -> Transport.UDP;
            case 'C' -> Transport.TCP;
            default -> Transport.TLS;
        };
        int localPort = packed.getChar();
        int remotePort = packed.getChar();
        byte[] address = new byte[packed.remaining()];
        packed.get(address);
        try {
            return new Flow(
                    transport,
                    localPort,
                    new InetSocketAddress(InetAddress.getByAddress(address), remotePort),
                    Character.isLowerCase(letter));
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("Not a flow token: " + token, e);
        }
    }

    @Override
    public String toString() {
        return Addresses.hostPort(remote) + " (" + viaTransport() + ")";
    }
}

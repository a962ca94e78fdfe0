package waypost.transport;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Answers the STUN binding requests that keep a UDP flow alive (RFC 5626 4.4.2, RFC 5389 6). */
final class Stun {
    private static final int HEADER_BYTES = 20;
    private static final int COOKIE = 0x2112A442;
    private static final int COOKIE_AT = 4;
    private static final char BINDING_REQUEST = 0x0001;
    private static final char BINDING_SUCCESS = 0x0101;
    private static final char XOR_MAPPED_ADDRESS = 0x0020;

    private Stun() {}

    /** The answer, or null if the datagram is not a binding request. */
    static byte @Nullable [] answer(byte[] datagram, InetSocketAddress source) {
        ByteBuffer request = ByteBuffer.wrap(datagram);
        if (datagram.length < HEADER_BYTES
                || request.getChar(0) != BINDING_REQUEST
                || request.getInt(COOKIE_AT) != COOKIE) {
            return null;
        }
        byte[] address = source.getAddress().getAddress();
        for (int i = 0; i < address.length; i++) {
            address[i] ^= datagram[COOKIE_AT + i];
        }
        return ByteBuffer.allocate(HEADER_BYTES + 8 + address.length)
                .putChar(BINDING_SUCCESS)
                .putChar((char) (8 + address.length))
                .put(datagram, COOKIE_AT, HEADER_BYTES - COOKIE_AT)
                .putChar(XOR_MAPPED_ADDRESS)
                .putChar((char) (4 + address.length))
                .putChar((char) (address.length == 4 ? 1 : 2))
                .putChar((char) (source.getPort() ^ (COOKIE >>> 16)))
                .put(address)
                .array();
    }
}

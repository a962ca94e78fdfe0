package waypost.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import waypost.net.Flow;
import waypost.transport.Sockets;

/** A response's bytes behind the flow that they go down: all that a transaction has when it retransmits. */
final class Parcel {
    private Parcel() {}

    static byte[] of(byte[] content, Flow flow) {
        byte[] address = flow.token().getBytes(UTF_8);
        return ByteBuffer.allocate(1 + address.length + content.length)
                .put((byte) address.length)
                .put(address)
                .put(content)
                .array();
    }

    static void send(byte[] parcel, Sockets sockets) {
        int contentAt = 1 + parcel[0];
        sockets.send(
                Arrays.copyOfRange(parcel, contentAt, parcel.length),
                Flow.fromToken(new String(parcel, 1, parcel[0], UTF_8)));
    }
}

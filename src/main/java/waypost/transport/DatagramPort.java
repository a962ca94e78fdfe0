package waypost.transport;

import io.netty.channel.nio.NioTask;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Flow;
import waypost.net.Transport;
import waypost.sip.MessageParser;

/** One UDP port, on the SIP thread. A datagram needs no framing and no queue, so it needs no pipeline either. */
final class DatagramPort implements NioTask<DatagramChannel> {
    private static final Logger LOG = LoggerFactory.getLogger(DatagramPort.class);
    private static final int LARGEST_DATAGRAM = 65_535;
    private static final int DATAGRAMS_PER_TURN = 512;
    private static final int BYTES_PER_TURN = 512 << 10;
    private static final int SOCKET_BUFFER_BYTES = 8 << 20;

    private final SipThread thread;
    private final DatagramChannel channel;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(LARGEST_DATAGRAM);
    private final int port;
    private final int sizeLimit;
    private final Receiver receiver;

    DatagramPort(SipThread thread, InetSocketAddress address, int sizeLimit, Receiver receiver) throws IOException {
        this.thread = thread;
        this.port = address.getPort();
        this.sizeLimit = sizeLimit;
        this.receiver = receiver;
        channel = DatagramChannel.open(
                address.getAddress() instanceof Inet6Address
                        ? StandardProtocolFamily.INET6
                        : StandardProtocolFamily.INET);
        var unused = thread.loop().terminationFuture().addListener(ended -> channel.close());
        channel.setOption(StandardSocketOptions.SO_RCVBUF, SOCKET_BUFFER_BYTES)
                .setOption(StandardSocketOptions.SO_SNDBUF, SOCKET_BUFFER_BYTES)
                .bind(address)
                .configureBlocking(false);
    }

    void serve() {
        thread.loop().register(channel, SelectionKey.OP_READ, this);
    }

    /** Returns false if the system refuses the datagram. One that finds the buffer full is lost, as on any link. */
    boolean send(byte[] bytes, InetSocketAddress to) {
        if (bytes.length > LARGEST_DATAGRAM) {
            return false;
        }
        try {
            channel.send(buffer.clear().put(bytes).flip(), to);
            return true;
        } catch (IOException | IllegalArgumentException e) {
            LOG.debug("A datagram to {} was refused: {}", to, e.toString());
            return false;
        }
    }

    /** Netty stops reading a channel whose task throws, so this one never does. */
    @Override
    public void channelReady(DatagramChannel ready, SelectionKey key) {
        thread.slices().begin();
        try {
            int left = DATAGRAMS_PER_TURN;
            int bytesLeft = BYTES_PER_TURN;
            while (left-- > 0 && bytesLeft > 0 && channel.receive(buffer.clear()) instanceof InetSocketAddress sender) {
                byte[] bytes = new byte[buffer.position()];
                buffer.get(0, bytes);
                bytesLeft -= bytes.length;
                take(bytes, sender);
            }
        } catch (IOException | RuntimeException | Error e) {
            LOG.error("A datagram on port {} could not be handled", port, e);
        }
        thread.slices().end("reading datagrams");
    }

    private void take(byte[] bytes, InetSocketAddress sender) {
        Flow flow = new Flow(Transport.UDP, port, sender);
        byte[] stunAnswer = Stun.answer(bytes, sender);
        if (stunAnswer != null) {
            send(stunAnswer, sender);
        } else if (bytes.length > sizeLimit) {
            receiver.onMalformed(MessageParser.tooLarge(bytes, sizeLimit), flow);
        } else if (!isKeepAlive(bytes)) {
            receiver.onBytes(bytes, flow);
        }
    }

    /** Phones keep a NAT open with blank lines or zero bytes. */
    private static boolean isKeepAlive(byte[] bytes) {
        for (byte b : bytes) {
            if (b < 0 || b > ' ') {
                return false;
            }
        }
        return true;
    }

    @Override
    public void channelUnregistered(DatagramChannel unregistered, @Nullable Throwable cause) throws IOException {
        channel.close();
    }
}

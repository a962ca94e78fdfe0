package waypost.transport;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Flow;
import waypost.net.Transport;
import waypost.sip.MessageParser;

/** Reads one UDP port. */
final class DatagramReader extends SimpleChannelInboundHandler<DatagramPacket> {
    private static final Logger LOG = LoggerFactory.getLogger(DatagramReader.class);

    private final int port;
    private final int sizeLimit;
    private final Receiver receiver;

    DatagramReader(int port, int sizeLimit, Receiver receiver) {
        this.port = port;
        this.sizeLimit = sizeLimit;
        this.receiver = receiver;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
        byte[] bytes = ByteBufUtil.getBytes(packet.content());
        Flow flow = new Flow(Transport.UDP, port, packet.sender());
        byte[] stunAnswer = Stun.answer(bytes, packet.sender());
        if (stunAnswer != null) {
            var unused = context.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(stunAnswer), packet.sender()));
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
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.error("A datagram on port {} could not be handled", port, cause);
    }
}

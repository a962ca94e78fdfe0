package waypost.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.net.Flow;
import waypost.sip.MessageParser;

/** Reads one SIP message from each WebSocket message (RFC 7118 5), and answers both kinds of ping (RFC 7118 6). */
final class WebSocketReader extends WebSocket13FrameDecoder {
    /** So far over the size limit a request still gets its 513. Beyond that, the connection closes with 1009. */
    private static final int EXCESS_READ = 1 << 20;

    private static final byte[] PING = {'\r', '\n', '\r', '\n'};

    private final Flow flow;
    private final Receiver receiver;
    private final ReadLimits limits;
    private final int sizeLimit;
    private final Pongs framePongs = new Pongs();
    private final Pongs textPongs = new Pongs();
    private @Nullable ByteArrayOutputStream fragments;
    private boolean begun;

    WebSocketReader(Flow flow, Receiver receiver, ReadLimits limits, int sizeLimit) {
        super(WebSocketDecoderConfig.newBuilder()
                .maxFramePayloadLength(sizeLimit + EXCESS_READ)
                .build());
        this.flow = flow;
        this.receiver = receiver;
        this.limits = limits;
        this.sizeLimit = sizeLimit;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) throws Exception {
        super.channelRead(context, bytes);
        framePongs.sendDue(context.channel());
        textPongs.sendDue(context.channel());
        int held = context.isRemoved() ? 0 : actualReadableBytes() + (fragments == null ? 0 : fragments.size());
        if (held > 0 && !begun) {
            limits.messageBegun();
        } else if (held == 0 && begun) {
            limits.messageEnded();
        }
        begun = held > 0;
        limits.hold(held);
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unusedOut) throws Exception {
        List<Object> frames = new ArrayList<>(1);
        super.decode(context, in, frames);
        for (Object decoded : frames) {
            WebSocketFrame frame = (WebSocketFrame) decoded;
            try {
                read(context.channel(), frame);
            } finally {
                frame.release();
            }
        }
    }

    private void read(Channel channel, WebSocketFrame frame) {
        if (frame instanceof CloseWebSocketFrame) {
            close(channel, WebSocketCloseStatus.NORMAL_CLOSURE);
        } else if (frame instanceof PingWebSocketFrame) {
            framePongs.owe(new PongWebSocketFrame(Unpooled.wrappedBuffer(ByteBufUtil.getBytes(frame.content()))));
        } else if (!(frame instanceof PongWebSocketFrame)) {
            ByteArrayOutputStream message = fragments == null ? new ByteArrayOutputStream(0) : fragments;
            message.writeBytes(ByteBufUtil.getBytes(frame.content()));
            fragments = frame.isFinalFragment() ? null : message;
            if (message.size() > sizeLimit + EXCESS_READ) {
                fragments = null;
                close(channel, WebSocketCloseStatus.MESSAGE_TOO_BIG);
            } else if (frame.isFinalFragment()) {
                deliver(message.toByteArray());
            }
        }
    }

    private void deliver(byte[] message) {
        if (begun || message.length > PING.length) {
            begun = false;
            limits.messageEnded();
        }
        if (message.length > sizeLimit) {
            receiver.onMalformed(MessageParser.tooLarge(Arrays.copyOf(message, sizeLimit), sizeLimit), flow);
        } else if (Arrays.equals(message, PING)) {
            textPongs.owe(new TextWebSocketFrame(Unpooled.wrappedBuffer(PING, 0, 2)));
        } else if (message.length > PING.length) {
            receiver.onBytes(message, flow);
        }
    }

    private static void close(Channel channel, WebSocketCloseStatus status) {
        var unused = channel.writeAndFlush(new CloseWebSocketFrame(status));
        var unusedClosing = channel.close();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        limits.fail(cause);
    }
}

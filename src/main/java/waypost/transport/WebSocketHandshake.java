package waypost.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.MessageToMessageEncoder;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import java.util.List;

/** Upgrades a connection to WebSocket with the subprotocol {@code sip} (RFC 7118 4.1), at any path. */
final class WebSocketHandshake extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final String SUBPROTOCOL = "sip";
    private static final String VERSION = "13";

    private final ReadLimits limits;
    private final WebSocketReader reader;

    private WebSocketHandshake(ReadLimits limits, WebSocketReader reader) {
        this.limits = limits;
        this.reader = reader;
    }

    /** The codec bounds the request line at 4 kB and the headers at 8 kB. No body is taken. */
    static void addTo(ChannelPipeline pipeline, ReadLimits limits, WebSocketReader reader) {
        pipeline.addLast(new HttpServerCodec(), new HttpObjectAggregator(0), new WebSocketHandshake(limits, reader));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
        if (request.decoderResult().isFailure()
                || !request.headers().containsValue(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL, SUBPROTOCOL, false)) {
            refuse(context, HttpResponseStatus.BAD_REQUEST, "This port takes only WebSocket with the subprotocol sip.");
        } else if (!VERSION.equals(request.headers().get(HttpHeaderNames.SEC_WEBSOCKET_VERSION))) {
            refuse(context, HttpResponseStatus.UPGRADE_REQUIRED, "Only WebSocket version 13 is spoken here.");
        } else {
            upgrade(context, request);
        }
    }

    private void upgrade(ChannelHandlerContext context, FullHttpRequest request) {
        var handshaker =
                new WebSocketServerHandshaker13(
                        request.uri(),
                        SUBPROTOCOL,
                        WebSocketDecoderConfig.newBuilder().build()) {
                    @Override
                    protected WebSocketFrameDecoder newWebsocketDecoder() {
                        return reader;
                    }
                };
        try {
            var unused = handshaker.handshake(context.channel(), request);
            context.pipeline().replace(this, null, new Framer());
        } catch (WebSocketHandshakeException e) {
            refuse(context, HttpResponseStatus.BAD_REQUEST, String.valueOf(e.getMessage()));
        }
    }

    private static void refuse(ChannelHandlerContext context, HttpResponseStatus status, String why) {
        FullHttpResponse response =
                new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.copiedBuffer(why + "\n", UTF_8));
        response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, "text/plain")
                .set(HttpHeaderNames.SEC_WEBSOCKET_VERSION, VERSION);
        HttpUtil.setContentLength(response, response.content().readableBytes());
        context.channel().config().setAutoRead(false);
        var unused = context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        limits.fail(cause);
    }

    /** Puts each message in a frame of its own. A browser drops the connection over a text frame that is not UTF-8. */
    private static final class Framer extends MessageToMessageEncoder<ByteBuf> {
        @Override
        protected void encode(ChannelHandlerContext context, ByteBuf message, List<Object> out) {
            out.add(
                    ByteBufUtil.isText(message, UTF_8)
                            ? new TextWebSocketFrame(message.retain())
                            : new BinaryWebSocketFrame(message.retain()));
        }
    }
}

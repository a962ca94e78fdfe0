package waypost.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http2.DefaultHttp2DataFrame;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersFrame;
import io.netty.handler.codec.http2.Http2DataFrame;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2HeadersFrame;
import io.netty.handler.codec.http2.Http2StreamFrame;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import waypost.net.Http2;

/** Gathers the one message that an HTTP/2 stream brings. A stream whose body is too long is reset. */
final class Http2Reader extends SimpleChannelInboundHandler<Http2StreamFrame> {
    private static final int LONGEST_BODY = 65_536;

    private final CompletableFuture<Http2.Message> result;
    private final Map<String, String> headers = new LinkedHashMap<>();
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();

    Http2Reader(CompletableFuture<Http2.Message> result) {
        this.result = result;
    }

    static void write(Channel stream, Http2.Message message) {
        Http2Headers fields = new DefaultHttp2Headers();
        message.headers().forEach(fields::add);
        var unused = stream.write(
                        new DefaultHttp2HeadersFrame(fields, message.body().isEmpty()))
                .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
        if (!message.body().isEmpty()) {
            unused = stream.write(new DefaultHttp2DataFrame(
                    Unpooled.wrappedBuffer(message.body().getBytes(UTF_8)), true));
        }
        stream.flush();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Http2StreamFrame frame) {
        boolean isLast = false;
        if (frame instanceof Http2HeadersFrame fields) {
            fields.headers()
                    .forEach(field -> headers.put(
                            field.getKey().toString(), field.getValue().toString()));
            isLast = fields.isEndStream();
        } else if (frame instanceof Http2DataFrame data) {
            if (body.size() + data.content().readableBytes() > LONGEST_BODY) {
                fail(context, "sent a body of more than " + LONGEST_BODY + " bytes");
                return;
            }
            body.writeBytes(ByteBufUtil.getBytes(data.content()));
            isLast = data.isEndStream();
        }
        if (isLast) {
            result.complete(new Http2.Message(headers, body.toString(UTF_8)));
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        result.completeExceptionally(new IOException("broke off without an answer"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        fail(context, "broke off (" + failure.getMessage() + ")");
    }

    private void fail(ChannelHandlerContext context, String why) {
        result.completeExceptionally(new IOException(why));
        var unused = context.close();
    }
}

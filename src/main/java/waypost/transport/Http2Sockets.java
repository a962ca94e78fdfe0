package waypost.transport;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.timeout.ReadTimeoutHandler;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import waypost.config.SettingsException;
import waypost.net.Addresses;
import waypost.net.Http2;

/** HTTP/2's connections, on the SIP thread's loop. */
public final class Http2Sockets implements Http2 {
    private static final int MOST_CONNECTIONS = 64;
    private static final int MOST_STREAMS = 8;
    private static final int IDLE_SECONDS = 30;

    private final SipThread thread;
    private final InetAddress bound;
    private final Clock clock;
    private int accepted;

    public Http2Sockets(SipThread thread, InetAddress bound, Clock clock) {
        this.thread = thread;
        this.bound = bound;
        this.clock = clock;
    }

    @Override
    public Client connect(String host, int port, Duration patience) {
        return new Http2Connection(thread, host, port, patience, clock);
    }

    @Override
    public void listen(int port, String settingKey, UnaryOperator<Message> handler) {
        ChannelFuture binding = new ServerBootstrap()
                .group(thread.loop())
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.AUTO_READ, false)
                .childHandler(initializer(channel -> accept(channel, handler)))
                .bind(bound, port);
        if (!binding.awaitUninterruptibly().isSuccess()) {
            throw new SettingsException(
                    "Cannot listen for HTTP/2 on " + Addresses.host(bound) + ":" + port + ": "
                            + binding.cause().getMessage() + ". Change " + settingKey + ".",
                    binding.cause());
        }
        thread.execute(() -> binding.channel().config().setAutoRead(true));
    }

    private void accept(Channel channel, UnaryOperator<Message> handler) {
        var unused = channel.closeFuture().addListener(closed -> accepted--);
        if (++accepted > MOST_CONNECTIONS) {
            unused = channel.close();
            return;
        }
        channel.pipeline()
                .addLast(
                        new ReadTimeoutHandler(IDLE_SECONDS),
                        Http2FrameCodecBuilder.forServer()
                                .initialSettings(Http2Settings.defaultSettings().maxConcurrentStreams(MOST_STREAMS))
                                .gracefulShutdownTimeoutMillis(0)
                                .build(),
                        new Http2MultiplexHandler(initializer(stream -> serve(stream, handler))),
                        new Closer());
    }

    private static void serve(Channel stream, UnaryOperator<Message> handler) {
        CompletableFuture<Message> request = new CompletableFuture<>();
        stream.pipeline().addLast(new Http2Reader(request));
        var unused = request.thenAccept(message -> Http2Reader.write(stream, handler.apply(message)));
    }

    private static ChannelHandler initializer(Consumer<Channel> setUp) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                setUp.accept(channel);
            }
        };
    }

    /** Cuts off a client that is idle, breaks the protocol, or leaves its responses unread. */
    private static final class Closer extends ChannelInboundHandlerAdapter {
        @Override
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            if (!context.channel().isWritable()) {
                var unused = context.close();
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
            var unused = context.close();
        }
    }
}

package waypost.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http2.Http2Frame;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2GoAwayFrame;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2SettingsFrame;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.handler.codec.http2.Http2StreamChannelBootstrap;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.net.Http2;
import waypost.net.Scheduler;

/** The client's end of an HTTP/2 connection. It counts as open once the server's SETTINGS have come. */
final class Http2Connection implements Http2.Client {
    private static final Duration REDIAL = Duration.ofSeconds(2);

    private final SipThread thread;
    private final String host;
    private final int port;
    private final Duration patience;
    private final Clock clock;
    private @Nullable CompletableFuture<Channel> current;
    private volatile String problem = "is being dialled";
    private volatile Instant since;

    Http2Connection(SipThread thread, String host, int port, Duration patience, Clock clock) {
        this.thread = thread;
        this.host = host;
        this.port = port;
        this.patience = patience;
        this.clock = clock;
        since = clock.instant();
        thread.every(REDIAL, this::keepOpen);
        thread.execute(this::keepOpen);
    }

    @Override
    public String problem() {
        return problem;
    }

    @Override
    public Instant since() {
        return since;
    }

    @Override
    public CompletableFuture<Http2.Message> send(Http2.Message request) {
        CompletableFuture<Http2.Message> response = new CompletableFuture<>();
        var unused = connection().whenComplete((channel, failure) -> {
            if (failure == null) {
                exchange(channel, request, response);
            } else {
                response.completeExceptionally(failure);
            }
        });
        return response;
    }

    /** A server that is silent may be gone without a trace, so its connection is not used again. */
    private void exchange(Channel channel, Http2.Message request, CompletableFuture<Http2.Message> response) {
        Scheduler.Timeout timeout = thread.after(patience, () -> {
            if (response.completeExceptionally(silence())) {
                var unused = channel.close();
            }
        });
        var unusedEnd = response.whenComplete((message, failure) -> timeout.cancel());
        Future<Http2StreamChannel> stream = new Http2StreamChannelBootstrap(channel)
                .handler(new Http2Reader(response))
                .open();
        var unusedStream = stream.addListener(opened -> {
            if (opened.isSuccess()) {
                Http2Reader.write(stream.getNow(), request);
            } else {
                response.completeExceptionally(new IOException("closed the connection"));
            }
        });
    }

    private void keepOpen() {
        var unused = connection();
    }

    private CompletableFuture<Channel> connection() {
        if (current != null) {
            return current;
        }
        CompletableFuture<Channel> attempt = new CompletableFuture<>();
        current = attempt;
        // Looking up a name blocks.
        var unused = CompletableFuture.supplyAsync(() -> new InetSocketAddress(host, port))
                .thenAcceptAsync(remote -> dial(remote, attempt), thread);
        thread.after(patience, () -> {
            if (!attempt.isDone()) {
                drop(attempt, Objects.requireNonNull(silence().getMessage()));
            }
        });
        return attempt;
    }

    private void dial(InetSocketAddress remote, CompletableFuture<Channel> attempt) {
        if (remote.isUnresolved()) {
            drop(attempt, "has a name that does not resolve");
            return;
        }
        ChannelFuture dialled = new Bootstrap()
                .group(thread.loop())
                .channel(NioSocketChannel.class)
                .handler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline()
                                .addLast(
                                        Http2FrameCodecBuilder.forClient()
                                                .initialSettings(Http2Settings.defaultSettings()
                                                        .pushEnabled(false))
                                                .encoderEnforceMaxConcurrentStreams(true)
                                                .gracefulShutdownTimeoutMillis(0)
                                                .build(),
                                        new Http2MultiplexHandler(new ChannelInboundHandlerAdapter()),
                                        new Watcher(attempt));
                    }
                })
                .connect(remote);
        var unusedDial = dialled.addListener(done -> {
            if (done.isSuccess()) {
                dialled.channel().flush();
            } else {
                drop(attempt, "cannot be reached (" + done.cause().getMessage() + ")");
            }
        });
        var unusedEnd =
                attempt.exceptionally(failure -> dialled.channel().close().channel());
    }

    /** The next request dials anew. */
    @SuppressWarnings("ReferenceEquality") // The very same attempt is meant.
    private void drop(CompletableFuture<Channel> attempt, String why) {
        if (attempt == current) {
            current = null;
            since = problem.isEmpty() ? clock.instant() : since;
            problem = why;
        }
        attempt.completeExceptionally(new IOException(why));
    }

    private IOException silence() {
        return new IOException("did not answer within " + patience.toMillis() + " ms");
    }

    /** Follows one connection from its first frame to its close. */
    private final class Watcher extends SimpleChannelInboundHandler<Http2Frame> {
        private final CompletableFuture<Channel> attempt;

        Watcher(CompletableFuture<Channel> attempt) {
            this.attempt = attempt;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, Http2Frame frame) {
            if (frame instanceof Http2SettingsFrame && !attempt.isDone()) {
                problem = "";
                since = clock.instant();
                attempt.complete(context.channel());
            } else if (frame instanceof Http2GoAwayFrame) {
                drop(attempt, "closed the connection");
                thread.after(patience, () -> {
                    var unused = context.close();
                });
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            drop(attempt, "closed the connection");
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
            drop(
                    attempt,
                    failure instanceof IOException
                            ? "broke off (" + failure.getMessage() + ")"
                            : "does not speak HTTP/2 in clear text");
            var unused = context.close();
        }
    }
}

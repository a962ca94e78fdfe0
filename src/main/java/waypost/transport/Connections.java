package waypost.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.MaxMessagesRecvByteBufAllocator;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandler;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.config.Settings;
import waypost.net.Flow;
import waypost.net.MemoryBudget;
import waypost.net.Transport;
import waypost.proxy.Origin;
import waypost.proxy.Peers;

/** The open TCP, TLS and WebSocket connections, by flow. Whoever opened one, both ends reuse it (RFC 5923). */
final class Connections {
    /** Lets connections leave from a listening port, so that peers know this node by one address and port. */
    static final ChannelOption<Boolean> SHARE_PORT = NioChannelOption.of(StandardSocketOptions.SO_REUSEPORT);

    private static final Logger LOG = LoggerFactory.getLogger(Connections.class);
    private static final int UNREAD_BYTES = 4 << 20;

    /** So that a connection full of tiny messages holds the thread only briefly. */
    private static final int BYTES_PER_TURN = 16 << 10;

    private final SipThread thread;
    private final InetAddress bound;
    private final Peers peers;
    private final Receiver receiver;
    private final Tls tls;
    private final int sizeLimit;
    private final int most;
    private final int mostPerAddress;
    private final Duration patience;
    private final Map<Flow, Channel> open = new HashMap<>();
    private final Map<Flow, CompletableFuture<Flow>> opening = new HashMap<>();
    private final Map<InetAddress, Integer> acceptedFrom = new HashMap<>();
    private final List<Consumer<Flow>> closeListeners = new ArrayList<>();
    private final ConnectionBuffers buffers = new ConnectionBuffers(MemoryBudget.partOfHeap(8));
    private int accepted;

    Connections(Settings settings, SipThread thread, InetAddress bound, Peers peers, Receiver receiver, Tls tls) {
        this.thread = thread;
        this.bound = bound;
        this.peers = peers;
        this.receiver = receiver;
        this.tls = tls;
        sizeLimit = settings.get(LimitSettings.MESSAGE_BYTES);
        most = settings.get(LimitSettings.CONNECTIONS);
        mostPerAddress = settings.get(LimitSettings.CONNECTIONS_PER_ADDRESS);
        patience = settings.get(LimitSettings.SLOW_SENDER);
    }

    int count() {
        return open.size();
    }

    boolean isOpen(Flow flow) {
        return open.containsKey(flow);
    }

    void onClose(Consumer<Flow> listener) {
        closeListeners.add(listener);
    }

    boolean send(byte[] bytes, Flow flow) {
        Channel channel = open.get(flow);
        if (channel == null) {
            return false;
        }
        if (!channel.isWritable() || !buffers.allows(UNREAD_BYTES - channel.bytesBeforeUnwritable())) {
            LOG.debug("Closing the connection of {}, which leaves too much unread", flow);
            var unused = channel.close();
            return false;
        }
        int length = bytes.length;
        buffers.change(length);
        var unused = channel.writeAndFlush(Unpooled.wrappedBuffer(bytes)).addListener(gone -> buffers.change(-length));
        return true;
    }

    void accept(SocketChannel channel, Flow flow) {
        InetAddress source = flow.remote().getAddress();
        if (accepted >= most || acceptedFrom.getOrDefault(source, 0) >= mostPerAddress) {
            LOG.debug("Refused a connection from {}: see limits.connections", flow);
            var unused = channel.close();
            return;
        }
        accepted++;
        acceptedFrom.merge(source, 1, Integer::sum);
        var unused = channel.closeFuture().addListener(closed -> {
            accepted--;
            acceptedFrom.computeIfPresent(source, (address, count) -> count == 1 ? null : count - 1);
        });
        if (flow.transport() == Transport.TLS) {
            acceptTls(channel, flow);
        }
        read(channel, flow);
        keep(channel, flow);
    }

    private void acceptTls(SocketChannel channel, Flow flow) {
        Origin peer = peers.at(flow);
        boolean isListed = peer.kind() != Origin.Kind.ACCESS;
        SslHandler handler = tls.accepting(channel.alloc(), isListed);
        channel.pipeline().addLast(handler);
        var unused = handler.handshakeFuture().addListener(shaken -> {
            if (shaken.isSuccess()
                    && isListed
                    && !Tls.proves(handler, peer.network(), flow.remote().getAddress())) {
                LOG.warn("The certificate of {} names neither {} nor its address", flow, peer.network());
                channel.pipeline().get(StreamReader.class).ignoreTheRest();
                var unusedClosing = channel.close();
            }
        });
    }

    /** Completes on the SIP thread, with the flow once it is open. */
    CompletableFuture<Flow> connect(Flow flow, String name, Duration limit, boolean anyPortWillDo) {
        CompletableFuture<Flow> result = opening.get(flow);
        if (result == null) {
            result = new CompletableFuture<>();
            opening.put(flow, result);
            var unused = result.whenComplete((opened, failure) -> opening.remove(flow));
            dial(new Dial(flow, name, limit, anyPortWillDo, result), flow.localPort());
        }
        return result;
    }

    private record Dial(
            Flow flow, String name, Duration limit, boolean anyPortWillDo, CompletableFuture<Flow> result) {}

    private void dial(Dial dial, int fromPort) {
        Flow flow = dial.flow();
        CompletableFuture<Flow> result = dial.result();
        ChannelFuture dialled = new Bootstrap()
                .group(thread.loop())
                .channel(NioSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .option(SHARE_PORT, fromPort != 0)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) dial.limit().toMillis())
                .handler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        if (flow.transport() == Transport.TLS) {
                            channel.pipeline()
                                    .addLast(tls.connecting(
                                            channel.alloc(),
                                            dial.name(),
                                            flow.remote().getPort()));
                        }
                        read(channel, flow);
                    }
                })
                .connect(flow.remote(), new InetSocketAddress(bound, fromPort));
        var unused = dialled.addListener(done -> {
            if (done.isSuccess()) {
                connected(dialled.channel(), flow, result);
            } else if (isOpen(flow)) {
                result.complete(flow);
            } else if (fromPort != 0 && dial.anyPortWillDo() && isPortClash(done.cause())) {
                dial(dial, 0);
            } else {
                result.completeExceptionally(done.cause());
            }
        });
    }

    /** The same pair of ports may still be in TIME_WAIT. */
    private static boolean isPortClash(Throwable failure) {
        return failure instanceof BindException || failure.getCause() instanceof BindException;
    }

    private void connected(Channel channel, Flow flow, CompletableFuture<Flow> result) {
        SslHandler handler = channel.pipeline().get(SslHandler.class);
        io.netty.util.concurrent.Future<?> ready =
                handler == null ? channel.newSucceededFuture() : handler.handshakeFuture();
        var unused = ready.addListener(done -> {
            if (done.isSuccess()) {
                keep(channel, flow);
                result.complete(flow);
            } else {
                result.completeExceptionally(done.cause());
            }
        });
    }

    private void read(SocketChannel channel, Flow flow) {
        channel.config()
                .setKeepAlive(true)
                .setRecvByteBufAllocator(new AdaptiveRecvByteBufAllocator(64, 2048, BYTES_PER_TURN))
                .setWriteBufferWaterMark(new WriteBufferWaterMark(UNREAD_BYTES / 2, UNREAD_BYTES));
        channel.config()
                .<MaxMessagesRecvByteBufAllocator>getRecvByteBufAllocator()
                .maxMessagesPerRead(1);
        channel.pipeline().addFirst(new SliceTimer(flow));
        ReadLimits limits = new ReadLimits(flow, channel, thread, buffers, patience);
        if (flow.isWebSocket()) {
            WebSocketHandshake.addTo(
                    channel.pipeline(), limits, new WebSocketReader(flow, receiver, limits, sizeLimit));
        } else {
            channel.pipeline().addLast(new StreamReader(flow, receiver, limits, sizeLimit));
        }
    }

    private void keep(Channel channel, Flow flow) {
        open.put(flow, channel);
        // Listeners hear of it later, so that a role is never called back from inside its own send.
        var unused = channel.closeFuture().addListener(closed -> {
            if (open.remove(flow, channel)) {
                thread.execute(() -> closeListeners.forEach(listener -> listener.accept(flow)));
            }
        });
    }

    /** First in a pipeline, so that it times TLS too. */
    private final class SliceTimer extends ChannelInboundHandlerAdapter {
        private final String work;

        SliceTimer(Flow flow) {
            work = "reading from " + flow;
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object bytes) {
            thread.slices().begin();
            context.fireChannelRead(bytes);
            thread.slices().end(work);
        }
    }
}

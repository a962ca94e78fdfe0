package waypost.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.InternetProtocolFamily;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.channels.spi.SelectorProvider;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.net.Addresses;
import waypost.net.Flow;
import waypost.net.Transport;
import waypost.proxy.Peers;

/** A node's SIP ports. They are bound at once, so that a port in use stops the start, and read after {@link #serve}. */
public final class Sockets {
    private static final int LARGEST_DATAGRAM = 65_535;
    private static final int DATAGRAMS_PER_READ = 512;
    private static final int SOCKET_BUFFER_BYTES = 8 << 20;

    private final SipThread thread;
    private final InetAddress bound;
    private final Receiver receiver;
    private final int sizeLimit;
    private final Tls tls;
    private final Connections connections;
    private final Map<Integer, Channel> datagramPorts = new HashMap<>();
    private final List<Channel> listeners = new ArrayList<>();

    public Sockets(Settings settings, SipThread thread, InetAddress bound, Peers peers, Receiver receiver) {
        this.thread = thread;
        this.bound = bound;
        this.receiver = receiver;
        sizeLimit = settings.get(LimitSettings.MESSAGE_BYTES);
        tls = new Tls(settings);
        connections = new Connections(settings, thread, bound, peers, receiver, tls);
    }

    /** Listens on a port for UDP and TCP. */
    public void listen(int port, String settingKey) {
        InternetProtocolFamily family =
                bound instanceof Inet6Address ? InternetProtocolFamily.IPv6 : InternetProtocolFamily.IPv4;
        ChannelFuture binding = new Bootstrap()
                .group(thread.loop())
                .channelFactory(() -> new NioDatagramChannel(SelectorProvider.provider(), family))
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER_BYTES)
                .option(ChannelOption.SO_SNDBUF, SOCKET_BUFFER_BYTES)
                .option(
                        ChannelOption.RCVBUF_ALLOCATOR,
                        new FixedRecvByteBufAllocator(LARGEST_DATAGRAM).maxMessagesPerRead(DATAGRAMS_PER_READ))
                .handler(new DatagramReader(port, sizeLimit, receiver))
                .bind(bound, port);
        datagramPorts.put(port, await(binding, Transport.UDP, port, settingKey));
        accept(Transport.TCP, port, settingKey);
    }

    public void listenTls(int port, String settingKey) {
        tls.check();
        accept(Transport.TLS, port, settingKey);
    }

    private void accept(Transport transport, int port, String settingKey) {
        // A shared port would also bind beside another process's, so first see that nobody has it.
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(bound, port));
        } catch (IOException e) {
            throw cannotListen(transport, port, settingKey, e);
        }
        ChannelFuture binding = new ServerBootstrap()
                .group(thread.loop())
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.AUTO_READ, false)
                .option(Connections.SHARE_PORT, true)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        connections.accept(channel, transport, port);
                    }
                })
                .bind(bound, port);
        await(binding, transport, port, settingKey);
    }

    private Channel await(ChannelFuture binding, Transport transport, int port, String settingKey) {
        if (!binding.awaitUninterruptibly().isSuccess()) {
            throw cannotListen(transport, port, settingKey, binding.cause());
        }
        listeners.add(binding.channel());
        return binding.channel();
    }

    private SettingsException cannotListen(Transport transport, int port, String settingKey, Throwable cause) {
        return new SettingsException(
                "Cannot listen for SIP on " + Addresses.host(bound) + ":" + port + " (" + transport + "): "
                        + cause.getMessage() + ". Change " + settingKey + " or sip.address.",
                cause);
    }

    public void serve() {
        listeners.forEach(listener -> listener.config().setAutoRead(true));
    }

    /** Returns false if the flow is closed, or the system refuses the datagram. */
    public boolean send(byte[] bytes, Flow flow) {
        if (flow.transport().isReliable()) {
            return connections.send(bytes, flow);
        }
        Channel port = datagramPorts.get(flow.localPort());
        return port != null
                && port.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(bytes), flow.remote()))
                                .cause()
                        == null;
    }

    public boolean isOpen(Flow flow) {
        return flow.transport().isReliable() ? connections.isOpen(flow) : datagramPorts.containsKey(flow.localPort());
    }

    /** Opens a connection. For TLS, the other end must prove that it is {@code name}. */
    public CompletableFuture<Flow> connect(Flow flow, String name, Duration limit, boolean anyPortWillDo) {
        return connections.connect(flow, name, limit, anyPortWillDo);
    }

    public void onClose(Consumer<Flow> listener) {
        connections.onClose(listener);
    }

    public int connectionCount() {
        return connections.count();
    }
}

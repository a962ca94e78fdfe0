package waypost.transport;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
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
import waypost.proxy.NodeSettings;
import waypost.proxy.Peers;

/** A node's SIP ports. They are bound at once, so that a port in use stops the start, and read after {@link #serve}. */
public final class Sockets {
    private final SipThread thread;
    private final InetAddress bound;
    private final Receiver receiver;
    private final int sizeLimit;
    private final Tls tls;
    private final Connections connections;
    private final Map<Integer, DatagramPort> datagramPorts = new HashMap<>();
    private final List<Channel> listeners = new ArrayList<>();

    public Sockets(Settings settings, SipThread thread, InetAddress bound, Peers peers, Receiver receiver) {
        this.thread = thread;
        this.bound = bound;
        this.receiver = receiver;
        sizeLimit = settings.get(LimitSettings.MESSAGE_BYTES);
        tls = new Tls(settings);
        connections = new Connections(settings, thread, bound, peers, receiver, tls);
        settings.get(NodeSettings.WS_PORT)
                .ifPresent(port -> accept(Transport.TCP, true, port, NodeSettings.WS_PORT.key()));
        settings.get(NodeSettings.WSS_PORT).ifPresent(port -> {
            tls.check();
            accept(Transport.TLS, true, port, NodeSettings.WSS_PORT.key());
        });
    }

    /** Listens on a port for UDP and TCP. */
    public void listen(int port, String settingKey) {
        try {
            datagramPorts.put(port, new DatagramPort(thread, new InetSocketAddress(bound, port), sizeLimit, receiver));
        } catch (IOException e) {
            throw cannotListen(Transport.UDP, port, settingKey, e);
        }
        accept(Transport.TCP, false, port, settingKey);
    }

    public void listenTls(int port, String settingKey) {
        tls.check();
        accept(Transport.TLS, false, port, settingKey);
    }

    private void accept(Transport transport, boolean isWebSocket, int port, String settingKey) {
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
                        connections.accept(channel, new Flow(transport, port, channel.remoteAddress(), isWebSocket));
                    }
                })
                .bind(bound, port);
        if (!binding.awaitUninterruptibly().isSuccess()) {
            throw cannotListen(transport, port, settingKey, binding.cause());
        }
        listeners.add(binding.channel());
    }

    private SettingsException cannotListen(Transport transport, int port, String settingKey, Throwable cause) {
        return new SettingsException(
                "Cannot listen for SIP on " + Addresses.host(bound) + ":" + port + " (" + transport + "): "
                        + cause.getMessage() + ". Change " + settingKey + " or sip.address.",
                cause);
    }

    public void serve() {
        datagramPorts.values().forEach(DatagramPort::serve);
        listeners.forEach(listener -> listener.config().setAutoRead(true));
    }

    /** Returns false if the flow is closed, or the system refuses the datagram. */
    public boolean send(byte[] bytes, Flow flow) {
        if (flow.transport().isReliable()) {
            return connections.send(bytes, flow);
        }
        DatagramPort port = datagramPorts.get(flow.localPort());
        return port != null && port.send(bytes, flow.remote());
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

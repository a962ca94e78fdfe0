package waypost.server.phone;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Transport;

/** A phone's UDP socket, its listening socket if it has one, and its connections. */
final class Sockets implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Sockets.class);
    private static final int LARGEST_DATAGRAM = 65_535;
    private static final int BIND_ATTEMPTS = 20;

    private final PhoneBuilder setup;
    private final DatagramSocket udp;
    private final @Nullable ServerSocket listener;
    private final InetSocketAddress local;
    private final List<Connection> connections = new CopyOnWriteArrayList<>();
    private volatile BiConsumer<Link, byte[]> receiver = (link, bytes) -> {};
    private volatile Runnable onDisconnect = () -> {};
    private volatile Loss loss = new Loss(0, 0, 0);

    private Sockets(PhoneBuilder setup) throws IOException {
        this.setup = setup;
        udp = new DatagramSocket(setup.local());
        local = new InetSocketAddress(setup.local().getAddress(), udp.getLocalPort());
        try {
            listener = setup.listens() ? listen(setup, local) : null;
        } catch (IOException e) {
            udp.close();
            throw e;
        }
    }

    /** Binds UDP and TCP to one port. A port that the system chose for UDP may be taken for TCP, hence the attempts. */
    static Sockets bind(PhoneBuilder setup) {
        for (int attempt = 1; ; attempt++) {
            try {
                return new Sockets(setup);
            } catch (IOException e) {
                if (!(e instanceof BindException) || attempt == BIND_ATTEMPTS) {
                    throw new UncheckedIOException("A phone cannot listen on " + setup.local(), e);
                }
            }
        }
    }

    private static ServerSocket listen(PhoneBuilder setup, InetSocketAddress on) throws IOException {
        return setup.transport() == Transport.TLS
                ? setup.tls().getServerSocketFactory().createServerSocket(on.getPort(), 0, on.getAddress())
                : new ServerSocket(on.getPort(), 0, on.getAddress());
    }

    void start(BiConsumer<Link, byte[]> newReceiver, Runnable disconnected) {
        receiver = newReceiver;
        onDisconnect = disconnected;
        inBackground(this::readDatagrams);
        ServerSocket server = listener;
        if (server != null) {
            inBackground(() -> accept(server));
        }
    }

    InetSocketAddress local() {
        return local;
    }

    void suffer(Loss newLoss) {
        loss = newLoss;
    }

    boolean isConnected() {
        return !connections.isEmpty();
    }

    /** The link to an address, which reuses a connection where there is one. */
    Link to(InetSocketAddress remote, Transport transport) {
        if (transport == Transport.UDP) {
            return new Datagrams(remote);
        }
        return connections.stream()
                .filter(open -> open.remote().equals(remote) && open.transport() == transport)
                .findFirst()
                .orElseGet(() -> connect(remote, transport));
    }

    private Connection connect(InetSocketAddress remote, Transport transport) {
        try {
            Socket socket = new Socket(remote.getAddress(), remote.getPort(), local.getAddress(), 0);
            socket.setTcpNoDelay(true);
            if (transport == Transport.TLS) {
                socket = setup.tls()
                        .getSocketFactory()
                        .createSocket(socket, remote.getHostString(), remote.getPort(), true);
                ((SSLSocket) socket).startHandshake();
            }
            return adopt(new Connection(socket, transport));
        } catch (IOException e) {
            throw new UncheckedIOException("A phone cannot connect to " + remote + " over " + transport, e);
        }
    }

    private Connection adopt(Connection connection) {
        connections.add(connection);
        inBackground(() -> {
            connection.read(bytes -> receiver.accept(connection, bytes));
            connections.remove(connection);
            onDisconnect.run();
        });
        return connection;
    }

    private void accept(ServerSocket server) {
        try {
            while (!server.isClosed()) {
                Socket socket = server.accept();
                adopt(new Connection(socket, socket instanceof SSLSocket ? Transport.TLS : Transport.TCP));
            }
        } catch (IOException e) {
            LOG.debug("Stopped listening on {}: {}", local, e.toString());
        }
    }

    private void readDatagrams() {
        byte[] buffer = new byte[LARGEST_DATAGRAM];
        try {
            while (!udp.isClosed()) {
                DatagramPacket packet = new DatagramPacket(buffer, buffer.length);
                udp.receive(packet);
                Link link = new Datagrams(new InetSocketAddress(packet.getAddress(), packet.getPort()));
                for (int copies = loss.copies(); copies > 0; copies--) {
                    receiver.accept(link, Arrays.copyOf(buffer, packet.getLength()));
                }
            }
        } catch (IOException e) {
            LOG.debug("Stopped reading on {}: {}", local, e.toString());
        }
    }

    private void inBackground(Runnable work) {
        Thread thread = new Thread(work, "phone-" + local.getPort());
        thread.setDaemon(true);
        thread.start();
    }

    void disconnect() {
        connections.forEach(Connection::close);
        connections.clear();
    }

    @Override
    public void close() {
        udp.close();
        disconnect();
        try {
            if (listener != null) {
                listener.close();
            }
        } catch (IOException e) {
            LOG.debug("Cannot stop listening on {}: {}", local, e.toString());
        }
    }

    private final class Datagrams implements Link {
        private final InetSocketAddress remote;

        Datagrams(InetSocketAddress remote) {
            this.remote = remote;
        }

        @Override
        public Transport transport() {
            return Transport.UDP;
        }

        @Override
        public InetSocketAddress remote() {
            return remote;
        }

        @Override
        public void send(byte[] bytes) {
            try {
                for (int copies = loss.copies(); copies > 0; copies--) {
                    udp.send(new DatagramPacket(bytes, bytes.length, remote));
                }
            } catch (IOException e) {
                LOG.debug("Cannot send to {}: {}", remote, e.toString());
            }
        }
    }
}

package waypost.diameter.peer;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The sockets under Diameter. They call back on the SIP thread, and never from inside a call to them. */
public interface Connector {
    /** Binds a port at once, so that one in use stops the start, and accepts once the node serves. */
    void listen(int port, boolean isTls, String settingKey, Consumer<Link> accepted);

    /** Connects over TLS if there is a name that the other end's certificate must hold, and else over plain TCP. */
    CompletableFuture<Link> dial(InetSocketAddress remote, @Nullable String tlsName, Duration limit);

    /** Loads the certificates now, so that a bad one stops the start. */
    void checkTls();

    /** An open stream. */
    interface Link {
        InetSocketAddress remote();

        InetAddress local();

        /** Whether it runs over TLS, and the other end's certificate holds this name. */
        boolean certifies(String name);

        /** Starts to read. The second callback takes the reason for the close, as the end of a sentence. */
        void read(Consumer<ByteBuffer> bytes, Consumer<String> closed);

        /** A peer that leaves too much unread is cut off. */
        void write(byte[] bytes);

        void close();
    }
}

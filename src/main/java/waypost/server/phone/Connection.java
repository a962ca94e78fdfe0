package waypost.server.phone;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Transport;

/** A TCP or TLS connection, cut into messages by Content-Length (RFC 3261 18.3). */
final class Connection implements Link {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
    private static final Pattern LENGTH = Pattern.compile("(?im)^(?:Content-Length|l)\\s*:\\s*(\\d+)");
    private static final int BLANK_LINE = 0x0d0a0d0a;
    private static final int CRLF = 0x0d0a;

    private final Socket socket;
    private final Transport transport;
    private final InetSocketAddress remote;

    Connection(Socket socket, Transport transport) {
        this.socket = socket;
        this.transport = transport;
        this.remote = new InetSocketAddress(socket.getInetAddress(), socket.getPort());
    }

    @Override
    public Transport transport() {
        return transport;
    }

    @Override
    public InetSocketAddress remote() {
        return remote;
    }

    @Override
    public void send(byte[] bytes) {
        try {
            socket.getOutputStream().write(bytes);
        } catch (IOException e) {
            LOG.debug("Cannot write to {}: {}", remote, e.toString());
        }
    }

    /** Hands over each message, and each CRLF between messages, until the connection ends. */
    void read(Consumer<byte[]> receiver) {
        try (InputStream in = new BufferedInputStream(socket.getInputStream())) {
            ByteArrayOutputStream message = new ByteArrayOutputStream();
            int lastFour = 0;
            for (int next = in.read(); next >= 0; next = in.read()) {
                message.write(next);
                lastFour = lastFour << 8 | next;
                if (lastFour == BLANK_LINE || (lastFour == CRLF && message.size() == 2)) {
                    Matcher length = LENGTH.matcher(message.toString(UTF_8));
                    message.write(in.readNBytes(length.find() ? Integer.parseInt(length.group(1)) : 0));
                    receiver.accept(message.toByteArray());
                    message.reset();
                    lastFour = 0;
                }
            }
        } catch (IOException e) {
            LOG.debug("The connection to {} ended: {}", remote, e.toString());
        }
    }

    void close() {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.debug("Cannot close the connection to {}: {}", remote, e.toString());
        }
    }
}

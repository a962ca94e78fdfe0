package waypost.server.phone;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import waypost.net.Transport;
import waypost.sip.MalformedMessageException;
import waypost.sip.MessageParser;
import waypost.sip.SipMessage;

/** One datagram, or one message of a stream, as it was on the wire. Retransmissions are packets too. */
public final class Packet {
    private final boolean sent;
    private final Transport transport;
    private final InetSocketAddress remote;
    private final byte[] bytes;

    Packet(boolean sent, Link link, byte[] bytes) {
        this.sent = sent;
        this.transport = link.transport();
        this.remote = link.remote();
        this.bytes = bytes.clone();
    }

    public boolean wasSent() {
        return sent;
    }

    public Transport transport() {
        return transport;
    }

    public InetSocketAddress remote() {
        return remote;
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    public String text() {
        return new String(bytes, UTF_8);
    }

    /** The message, or null for a keep-alive or anything else that is not SIP. */
    public @Nullable SipMessage<?> message() {
        try {
            return text().isBlank() ? null : MessageParser.parse(bytes);
        } catch (MalformedMessageException e) {
            return null;
        }
    }

    /** One line: direction, start line, CSeq and any Warning. */
    @Override
    public String toString() {
        String details = text().lines()
                .filter(line -> line.startsWith("CSeq:") || line.startsWith("Warning:") || line.startsWith("Call-ID:"))
                .collect(Collectors.joining(" | "));
        return (sent ? "--> " : "<-- ") + text().lines().findFirst().orElse("") + " | " + details;
    }
}

package waypost.relay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Addresses;
import waypost.net.Scheduler;
import waypost.sip.SipText;
import waypost.sip.Tokens;

/**
 * Speaks rtpengine's ng protocol: one datagram each way, a cookie and then a dictionary. A repeated cookie gets the same
 * reply, so a retry is safe. Call it on the SIP thread, where its futures also complete; another thread reads.
 */
final class NgClient implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(NgClient.class);
    private static final Duration RETRY = Duration.ofMillis(500);
    private static final int ATTEMPTS = 4;
    private static final int MOST_PENDING = 10_000;
    private static final int LARGEST_DATAGRAM = 65_507;

    private final String address;
    private final Scheduler scheduler;
    private final DatagramChannel channel;
    private final Selector selector;
    private final Map<String, CompletableFuture<Dictionary>> pending = new HashMap<>();
    private boolean isUp = true;

    NgClient(InetSocketAddress relay, Scheduler scheduler) throws IOException {
        this.address = Addresses.hostPort(relay).toString();
        this.scheduler = scheduler;
        selector = Selector.open();
        channel = DatagramChannel.open();
        channel.connect(relay).configureBlocking(false).register(selector, SelectionKey.OP_READ);
        Thread reader = new Thread(this::read, "relay");
        reader.setDaemon(true);
        reader.start();
    }

    String address() {
        return address;
    }

    /** Whether the last command was answered. */
    boolean isUp() {
        return isUp;
    }

    /** Fails with a {@link RelayException}. A relay that is known to be down gets one attempt, so that calls wait less. */
    CompletableFuture<Dictionary> send(Map<String, ?> command) {
        String cookie = Tokens.hex(8);
        byte[] datagram = (cookie + ' ' + Bencode.encode(command)).getBytes(ISO_8859_1);
        if (pending.size() >= MOST_PENDING || datagram.length > LARGEST_DATAGRAM) {
            return CompletableFuture.failedFuture(new RelayException(
                    pending.size() >= MOST_PENDING ? "has too many commands waiting" : "cannot be sent so large an SDP",
                    false));
        }
        CompletableFuture<Dictionary> reply = new CompletableFuture<>();
        pending.put(cookie, reply);
        attempt(cookie, datagram, isUp ? ATTEMPTS : 1);
        return reply;
    }

    private void attempt(String cookie, byte[] datagram, int left) {
        if (!pending.containsKey(cookie)) {
            return;
        }
        if (left == 0) {
            fail(cookie, "does not answer");
            return;
        }
        try {
            channel.write(ByteBuffer.wrap(datagram));
        } catch (IOException e) {
            LOG.debug("A command could not be sent to the relay", e);
        }
        scheduler.after(RETRY, () -> attempt(cookie, datagram, left - 1));
    }

    private void fail(String cookie, String what) {
        CompletableFuture<Dictionary> reply = pending.remove(cookie);
        if (reply != null) {
            if (isUp) {
                LOG.warn(
                        "The media relay at {} {}. Calls go on without it where they can; see media.relay",
                        address,
                        what);
            }
            isUp = false;
            reply.completeExceptionally(new RelayException(what, false));
        }
    }

    private void complete(String cookie, Dictionary answer) {
        CompletableFuture<Dictionary> reply = pending.remove(cookie);
        if (reply == null) {
            return;
        }
        if (!isUp) {
            LOG.info("The media relay at {} answers again", address);
        }
        isUp = true;
        String result = answer.text("result");
        if ("ok".equals(result)) {
            reply.complete(answer);
        } else {
            String reason = answer.text("error-reason") + answer.text("message");
            reply.completeExceptionally(
                    new RelayException("said \"" + SipText.excerpt(reason.isEmpty() ? result : reason) + "\"", true));
        }
    }

    private void read() {
        ByteBuffer buffer = ByteBuffer.allocate(LARGEST_DATAGRAM);
        while (channel.isOpen()) {
            try {
                selector.select(key -> {});
                while (channel.read(buffer.clear()) > 0) {
                    String datagram = new String(buffer.array(), 0, buffer.position(), ISO_8859_1);
                    int space = datagram.indexOf(' ');
                    Dictionary answer = Bencode.decode(datagram.substring(space + 1));
                    scheduler.execute(() -> complete(datagram.substring(0, Math.max(space, 0)), answer));
                }
            } catch (PortUnreachableException e) {
                scheduler.execute(
                        () -> List.copyOf(pending.keySet()).forEach(cookie -> fail(cookie, "is not running")));
            } catch (IOException | IllegalArgumentException | ClosedSelectorException e) {
                LOG.debug("No reply could be read from the relay", e);
            }
        }
    }

    @Override
    public void close() {
        try (selector) {
            channel.close();
        } catch (IOException e) {
            LOG.debug("The relay's socket did not close", e);
        }
    }
}

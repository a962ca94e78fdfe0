package waypost.transport;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Scheduler;

/**
 * Finds out whether a UDP port is closed. Only a connected socket hears of an ICMP error (RFC 3261 18.4), and the node's
 * own is not one, so a keep-alive is sent from another.
 */
public final class PortProbe {
    private static final Logger LOG = LoggerFactory.getLogger(PortProbe.class);
    private static final Duration WAIT = Duration.ofMillis(250);
    private static final int MOST_AT_ONCE = 64;

    private final Scheduler scheduler;
    private final InetAddress bound;
    private final Map<InetSocketAddress, CompletableFuture<Boolean>> underWay = new HashMap<>();

    public PortProbe(Scheduler scheduler, InetAddress bound) {
        this.scheduler = scheduler;
        this.bound = bound;
    }

    /** True only if the host says so. */
    public CompletableFuture<Boolean> isClosed(InetSocketAddress target) {
        CompletableFuture<Boolean> result = underWay.get(target);
        if (result != null) {
            return result;
        }
        return underWay.size() < MOST_AT_ONCE ? start(target) : CompletableFuture.completedFuture(false);
    }

    private CompletableFuture<Boolean> start(InetSocketAddress target) {
        CompletableFuture<Boolean> result = new CompletableFuture<>();
        try {
            DatagramChannel channel = DatagramChannel.open();
            underWay.put(target, result);
            scheduler.after(WAIT, () -> {
                underWay.remove(target);
                result.complete(wasRefused(channel));
            });
            channel.bind(new InetSocketAddress(bound, 0)).connect(target).configureBlocking(false);
            channel.write(ByteBuffer.wrap("\r\n\r\n".getBytes(US_ASCII)));
        } catch (IOException e) {
            LOG.debug("{} cannot be probed", target, e);
            result.complete(false);
        }
        return result;
    }

    private static boolean wasRefused(DatagramChannel probe) {
        try (DatagramChannel channel = probe) {
            if (channel.isConnected() && !channel.isBlocking()) {
                channel.read(ByteBuffer.allocate(1));
            }
            return false;
        } catch (IOException e) {
            return e instanceof PortUnreachableException;
        }
    }
}

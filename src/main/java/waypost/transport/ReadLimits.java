package waypost.transport;

import io.netty.channel.Channel;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.handler.codec.PrematureChannelClosureException;
import java.io.IOException;
import java.time.Duration;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Flow;
import waypost.net.Scheduler;
import waypost.sip.SipText;

/** Closes a connection that stalls in a message, holds too much of one, or breaks. */
final class ReadLimits {
    private static final Logger LOG = LoggerFactory.getLogger(ReadLimits.class);
    private static final int FIRST_MESSAGE_ALLOWANCE = 6;

    private final Flow flow;
    private final Channel channel;
    private final Scheduler scheduler;
    private final ConnectionBuffers buffers;
    private final Duration patience;
    private Scheduler.@Nullable Timeout deadline;
    private int held;

    ReadLimits(Flow flow, Channel channel, Scheduler scheduler, ConnectionBuffers buffers, Duration patience) {
        this.flow = flow;
        this.channel = channel;
        this.scheduler = scheduler;
        this.buffers = buffers;
        this.patience = patience;
        closeAfter(patience.multipliedBy(FIRST_MESSAGE_ALLOWANCE));
        var unused = channel.closeFuture().addListener(closed -> {
            messageEnded();
            hold(0);
        });
    }

    void messageBegun() {
        closeAfter(patience);
    }

    void messageEnded() {
        if (deadline != null) {
            deadline.cancel();
            deadline = null;
        }
    }

    /** Says how many bytes of an unfinished message the connection now holds. */
    void hold(int bytes) {
        int now = channel.isOpen() ? bytes : 0;
        buffers.change((long) now - held);
        held = now;
        if (!buffers.allows(held)) {
            LOG.debug("Closing the connection of {}: too many hold unfinished messages", flow);
            var unused = channel.close();
        }
    }

    void closeAfter(Duration delay) {
        messageEnded();
        deadline = scheduler.after(delay, () -> {
            LOG.debug("Closing the connection of {}, which sent no whole message in time", flow);
            var unused = channel.close();
        });
    }

    void fail(Throwable cause) {
        if (cause.getCause() instanceof SSLException tls) {
            LOG.warn("TLS with {} failed: {}", flow, SipText.excerpt(String.valueOf(tls.getMessage())));
        } else if (cause instanceof IOException
                || cause instanceof CorruptedFrameException
                || cause instanceof PrematureChannelClosureException) {
            LOG.debug("The connection of {} broke", flow, cause);
        } else {
            LOG.error("A message from {} could not be handled", flow, cause);
        }
        var unused = channel.close();
    }
}

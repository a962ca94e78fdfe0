package waypost.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import org.jspecify.annotations.Nullable;

/** Answers one kind of ping on a connection. Only the last ping of a read is answered (RFC 6455 5.5.3). */
final class Pongs {
    private @Nullable Object due;
    private @Nullable ChannelFuture last;

    /** The pong must need no release, since it may be dropped. */
    void owe(Object pong) {
        due = pong;
    }

    /** None follows one that is still unsent, so a sender that does not read cannot fill the heap with them. */
    void sendDue(Channel channel) {
        if (due != null && (last == null || last.isDone())) {
            last = channel.writeAndFlush(due);
        }
        due = null;
    }
}

package waypost.proxy;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import waypost.net.Flow;
import waypost.sip.SipResponse;

/** Where a hop's responses go: the previous role, or the container's server transaction. */
public interface Upstream {
    /** When a node sends 100 to a request other than INVITE: the sender's timer E has reached T2 (RFC 4320 4.1). */
    Duration TRYING_DELAY = Duration.ofMillis(3500);

    void respond(SipResponse response);

    /** What may be sent in place of a response, which may be nothing. */
    default @Nullable SipResponse permitted(SipResponse response) {
        return response;
    }

    /** Sends responses over another flow than the request came on. */
    default void replyOver(Flow flow) {}
}

package waypost.proxy;

import org.jspecify.annotations.Nullable;
import waypost.net.Flow;
import waypost.sip.SipResponse;

/** Where a hop's responses go: the previous role, or the container's server transaction. */
public interface Upstream {

    void respond(SipResponse response);

    /** What may be sent in place of a response, which may be nothing. */
    default @Nullable SipResponse permitted(SipResponse response) {
        return response;
    }

    /** Sends responses over another flow than the request came on. */
    default void replyOver(Flow flow) {}
}

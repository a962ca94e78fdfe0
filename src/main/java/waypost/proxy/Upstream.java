package waypost.proxy;

import waypost.net.Flow;
import waypost.sip.SipResponse;

/** Where a hop's responses go: the previous role, or the container's server transaction. */
public interface Upstream {

    void respond(SipResponse response);

    /** Sends responses over another flow than the request came on. */
    default void replyOver(Flow flow) {}
}

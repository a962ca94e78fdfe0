package waypost.proxy;

import waypost.sip.SipResponse;

/** What a role does with the responses to a request that it sent on. */
@FunctionalInterface
public interface ResponseHandler {

    /**
     * Gets every response above 100, with a failure made up here when the next hop cannot be reached. A 2xx to an
     * INVITE may come more than once. A proxy passes the response to {@link Hop#respond}, or forwards again instead.
     */
    void onResponse(SipResponse response, Fork fork);
}

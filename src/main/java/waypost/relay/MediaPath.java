package waypost.relay;

import java.util.function.Consumer;
import waypost.proxy.Hop;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** The way that the media of one phone's call takes. Every request of the call passes through it, with its responses. */
@FunctionalInterface
public interface MediaPath {

    /** Touches nothing. */
    MediaPath DIRECT = (hop, request, isFromPhone, forwarder, respond) -> forwarder.forward(request, respond);

    /** Sends a request on. It is called a second time for an INVITE that is tried again with other codecs. */
    @FunctionalInterface
    interface Forwarder {
        void forward(SipRequest request, Consumer<SipResponse> responses);
    }

    /** Gives the request to {@code forwarder} and its responses to {@code respond}, in order, with their SDP rewritten. */
    void carry(Hop hop, SipRequest request, boolean isFromPhone, Forwarder forwarder, Consumer<SipResponse> respond);
}

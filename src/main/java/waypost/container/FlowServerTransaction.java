package waypost.container;

import gov.nist.javax.sip.SipProviderImpl;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransactionImpl;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import waypost.container.message.JainRequest;
import waypost.container.message.JainResponse;
import waypost.net.Flow;

/**
 * A server transaction that answers along a {@link ResponsePath}. JAIN-SIP's own would look up the Via's host on the SIP
 * thread, and hold a proxied 2xx to a user agent's rules about Contact and Expires.
 */
final class FlowServerTransaction extends SIPServerTransactionImpl {
    private static final long serialVersionUID = 1L;

    private final transient ResponsePath path;
    private transient @Nullable ServerExchange invite;
    private byte @Nullable [] lastSent;

    FlowServerTransaction(TransactionLayer layer, JainRequest request, Flow flow, ResponsePath path) {
        super(layer.stack(), new FlowChannel(layer, flow, unused -> {}));
        this.path = path;
        // With nothing above it, the transaction would answer a CANCEL by itself.
        setRequestInterface((first, channel) -> {});
        processRequest(request, getMessageChannel());
        layer.stack().mapTransaction(this);
    }

    ResponsePath path() {
        return path;
    }

    /** What a CANCEL, or the ACK of a failure, goes to. */
    @Nullable
    ServerExchange invite() {
        return invite;
    }

    void setInvite(@Nullable ServerExchange exchange) {
        invite = exchange;
    }

    /** Returns the bytes that were sent. */
    byte[] respond(JainResponse response) {
        byte[] bytes = response.message().encode();
        lastSent = bytes;
        try {
            sendMessage(response);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (response.getStatusCode() >= 200) {
            // For the 32 s that are left, only the bytes stay.
            cleanUpOnTimer();
        }
        return bytes;
    }

    @Override
    protected void sendResponse(SIPResponse response) {
        resendLastResponseAsBytes();
    }

    @Override
    public void resendLastResponseAsBytes() {
        if (lastSent != null) {
            path.send(lastSent);
        }
    }

    @Override
    public void fireRetransmissionTimer() {
        resendLastResponseAsBytes();
    }

    @Override
    public @Nullable SipProviderImpl getSipProvider() {
        return null;
    }

    /** Nothing listens for the end of a transaction. */
    @Override
    public boolean testAndSetTransactionTerminatedEvent() {
        return false;
    }
}

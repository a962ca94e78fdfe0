package waypost.container;

import gov.nist.javax.sip.SipProviderImpl;
import gov.nist.javax.sip.stack.SIPClientTransactionImpl;
import gov.nist.javax.sip.stack.SIPTransactionErrorEvent;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import waypost.container.message.JainRequest;
import waypost.container.message.JainResponse;

/** A client transaction down the flow that a role chose, where JAIN-SIP's own would find a next hop for itself. */
final class FlowClientTransaction extends SIPClientTransactionImpl {
    private static final long serialVersionUID = 1L;

    private final transient Runnable onTimeout;

    FlowClientTransaction(TransactionLayer layer, JainRequest request, FlowChannel channel, Runnable onTimeout) {
        super(layer.stack(), channel);
        this.onTimeout = onTimeout;
        setOriginalRequest(request);
        // Timer K has nothing to absorb: a repeated response finds no exchange, and so never comes here.
        setTimerT4(0);
        layer.stack().addTransaction(this);
    }

    void start() {
        try {
            sendMessage(getOriginalRequest());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void receive(JainResponse response) {
        if (response.getStatusCode() >= 300
                && isInviteTransaction()
                && getOriginalRequest() instanceof JainRequest invite) {
            invite.prepareForAck();
        }
        processResponse(response, getMessageChannel(), null);
    }

    @Override
    public void raiseErrorEvent(int event) {
        super.raiseErrorEvent(event);
        if (event == SIPTransactionErrorEvent.TIMEOUT_ERROR) {
            onTimeout.run();
        }
    }

    /** It would parse the Event and Contact of a request other than INVITE, to keep them through timer K. */
    @Override
    protected void cleanUpOnTimer() {
        if (isInviteTransaction()) {
            super.cleanUpOnTimer();
        }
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

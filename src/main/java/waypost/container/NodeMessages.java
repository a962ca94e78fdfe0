package waypost.container;

import javax.sip.Dialog;
import javax.sip.Transaction;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.MobicentsSipFactory;
import org.mobicents.servlet.sip.core.MobicentsSipServletMessageFactory;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import waypost.container.message.JainRequest;
import waypost.container.message.JainResponse;

/** Has the container make a {@link NodeRequest} or a {@link NodeResponse} wherever it makes a servlet message. */
final class NodeMessages extends SipFactoryImpl implements MobicentsSipServletMessageFactory {
    private static final long serialVersionUID = 1L;

    NodeMessages(SipApplicationDispatcher dispatcher) {
        super(dispatcher);
    }

    @Override
    protected MobicentsSipServletMessageFactory initMobicentsSipServletMessageFactory() {
        return this;
    }

    @Override
    public NodeRequest createSipServletRequest(
            Request request,
            @Nullable MobicentsSipSession session,
            @Nullable Transaction transaction,
            @Nullable Dialog dialog,
            boolean createsDialog) {
        return new NodeRequest((JainRequest) request, this, session, transaction, true);
    }

    @Override
    public NodeResponse createSipServletResponse(
            Response response,
            @Nullable Transaction transaction,
            @Nullable MobicentsSipSession session,
            @Nullable Dialog dialog,
            boolean wasReceived,
            boolean isRetransmission) {
        return new NodeResponse((JainResponse) response, this, session, transaction, null);
    }

    @Override
    public void setMobicentsSipFactory(MobicentsSipFactory factory) {
        throw new UnsupportedOperationException("This is its own SIP factory");
    }

    @Override
    public MobicentsSipFactory getMobicentsSipFactory() {
        return this;
    }
}

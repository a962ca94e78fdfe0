package waypost.container;

import java.util.List;
import java.util.ListIterator;
import java.util.function.Consumer;
import javax.sip.Transaction;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.message.Servlet3SipServletResponseImpl;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import waypost.container.message.JainResponse;
import waypost.sip.SipResponse;

/** The container's servlet response, over the real message. */
final class NodeResponse extends Servlet3SipServletResponseImpl {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable Consumer<NodeResponse> sender;

    /** @param sender null for a response that was received */
    NodeResponse(
            JainResponse response,
            SipFactoryImpl factory,
            @Nullable MobicentsSipSession session,
            @Nullable Transaction transaction,
            @Nullable Consumer<NodeResponse> sender) {
        super(response, factory, transaction, null, null, sender == null, false);
        this.sender = sender;
        setSipSession(session);
    }

    JainResponse jain() {
        return (JainResponse) message;
    }

    SipResponse real() {
        return jain().message();
    }

    @Override
    public @Nullable String getHeader(String name) {
        List<String> values = jain().views().texts(getFullHeaderName(name));
        return values.isEmpty() ? null : values.get(0);
    }

    @Override
    public ListIterator<String> getHeaders(String name) {
        return jain().views().texts(getFullHeaderName(name)).listIterator();
    }

    @Override
    public void send(boolean reliably) {
        if (sender == null || isMessageSent) {
            throw new IllegalStateException("This response was received, or is already sent");
        }
        if (reliably) {
            throw new IllegalStateException("A role keeps no dialog in the container, which 100rel would need");
        }
        isMessageSent = true;
        sender.accept(this);
    }

    /** The container uses this only to write the sender's address into a response, for its makers' load balancer. */
    @Override
    public void setHeaderInternal(String name, String value, boolean evenSystemHeader) {}
}

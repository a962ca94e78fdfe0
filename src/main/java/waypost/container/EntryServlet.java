package waypost.container;

import java.io.IOException;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;

/**
 * The main servlet, which the container calls for every message. A request goes on to the servlet of the first role that
 * its source may reach, and a response to that of the role which sent the request.
 */
public final class EntryServlet extends SipServlet {
    private static final long serialVersionUID = 1L;

    @Override
    public void init() {
        ((Container) getServletContext().getAttribute(Container.class.getName())).serve();
    }

    @Override
    protected void doRequest(SipServletRequest request) throws IOException {
        if (request instanceof NodeRequest ours) {
            ours.reachesServlet();
            ((ServerExchange) ours.getAttribute(ServerExchange.ATTRIBUTE)).start(ours);
        } else if (request.isInitial()) {
            // It came by a stock container's own connector, and so has passed none of the node's guards.
            request.createResponse(SipServletResponse.SC_FORBIDDEN, "Use Waypost's own SIP port")
                    .send();
        }
    }

    @Override
    protected void doResponse(SipServletResponse response) {
        if (response.getAttribute(ClientExchange.ATTRIBUTE) instanceof ClientExchange exchange) {
            exchange.deliver();
        }
    }

    @Override
    protected void doBranchResponse(SipServletResponse response) {
        doResponse(response);
    }
}

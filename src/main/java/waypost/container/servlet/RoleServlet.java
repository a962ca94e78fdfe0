package waypost.container.servlet;

import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;

/** The servlet of a role. It owns the session and the proxy of each request that enters the node at that role. */
abstract class RoleServlet extends ContainerServlet {
    private static final long serialVersionUID = 1L;

    @Override
    protected void doRequest(SipServletRequest request) {
        container().proxy(request, (SipFactory) getServletContext().getAttribute(SIP_FACTORY));
    }

    @Override
    protected void doResponse(SipServletResponse response) {
        container().relay(response);
    }

    @Override
    protected void doBranchResponse(SipServletResponse response) {
        container().relay(response);
    }
}

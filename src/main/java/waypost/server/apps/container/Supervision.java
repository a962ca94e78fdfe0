package waypost.server.apps.container;

import java.io.IOException;
import javax.servlet.ServletException;
import javax.sip.ServerTransaction;
import javax.sip.header.RouteHeader;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.RoutingState;
import org.mobicents.servlet.sip.core.dispatchers.MessageDispatcher;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;
import org.mobicents.servlet.sip.message.SipServletResponseImpl;
import org.mobicents.servlet.sip.proxy.ProxyBranchImpl;
import org.mobicents.servlet.sip.proxy.ProxyImpl;

/** Shows a proxying servlet the messages that pass outside Restcomm's Proxy. Its edits are made in place. */
record Supervision(SipFactoryImpl factory) {

    /** @param server null for an ACK */
    SipServletRequestImpl show(
            Request request, @Nullable ServerTransaction server, RouteHeader popped, MobicentsSipSession session)
            throws ServletException, IOException {
        SipServletRequestImpl shown = (SipServletRequestImpl) factory.getMobicentsSipServletMessageFactory()
                .createSipServletRequest(request, session, server, null, false);
        shown.setSipSession(session);
        shown.setRoutingState(RoutingState.SUBSEQUENT);
        shown.setPoppedRoute(popped);
        session.access();
        session.getSipApplicationSession().access();
        MessageDispatcher.callServlet(shown);
        return shown;
    }

    /** @param request null for the initial one */
    void show(Response response, @Nullable SipServletRequestImpl request, @Nullable MobicentsSipSession session)
            throws ServletException, IOException {
        if (session == null || !session.isValidInternal() || !(session.getProxy() instanceof ProxyImpl proxy)) {
            return;
        }
        ProxyBranchImpl branch = (ProxyBranchImpl) proxy.getFinalBranchForSubsequentRequests();
        SipServletResponseImpl shown = (SipServletResponseImpl) factory.getMobicentsSipServletMessageFactory()
                .createSipServletResponse(response, null, session, null, true, false);
        shown.setSipSession(session);
        shown.setOriginalRequest(
                request == null && branch != null ? (SipServletRequestImpl) branch.getRequest() : request);
        shown.setProxyBranch(branch);
        shown.setBranchResponse(false);
        session.updateStateOnResponse(shown, true);
        if (proxy.getSupervised()) {
            MessageDispatcher.callServlet(shown);
        }
    }
}

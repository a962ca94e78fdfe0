package waypost.scscf;

import java.io.IOException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import waypost.net.Refusal;
import waypost.proxy.RoleName;
import waypost.servlet.RoleServlet;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** The S-CSCF (TS 24.229 5.4): the registrar, and the proxy that applies each user's services. */
public class ScscfServlet extends RoleServlet<Scscf> {
    private static final long serialVersionUID = 1L;

    public ScscfServlet() {
        super(RoleName.SCSCF, Scscf.class);
    }

    /** Authenticates the user, stores the binding, and tells the user's application servers (5.4.1). */
    @Override
    protected void doRegister(SipServletRequest request) {
        rules().registrar().onRegister(hop(request));
    }

    /** A new call visits the user's application servers and then rings every contact. A re-INVITE follows its dialog. */
    @Override
    protected void doInvite(SipServletRequest request) {
        if (request.isInitial()) {
            serveUser(request);
        } else {
            followDialog(request);
        }
    }

    /** Confirms the session that the Route entry names. */
    @Override
    protected void doAck(SipServletRequest request) {
        followDialog(request);
    }

    /** Ends that session (5.4.5.2). Outside a dialog it has none to end (RFC 3261 15.1.2). */
    @Override
    protected void doBye(SipServletRequest request) {
        if (request.isInitial()) {
            throw new Refusal(481, "unknown-dialog", "This BYE has no To tag, so it belongs to no dialog.");
        }
        followDialog(request);
    }

    /** The S-CSCF is the notifier of the reg event (5.4.2), and a proxy for every other. */
    @Override
    protected void doSubscribe(SipServletRequest request) {
        if (!request.isInitial() && endsHere(request)) {
            rules().regEvents().onSubscribe(hop(request));
        } else {
            doOtherRequest(request);
        }
    }

    /** Other nodes ask whether this one lives. */
    @Override
    protected void doOptions(SipServletRequest request) throws IOException {
        Uri target = hop(request).request().uri();
        boolean namesNoUser = target.user().isEmpty() || RoleName.of(target) == RoleName.SCSCF;
        if (request.isInitial() && endsHere(request) && namesNoUser) {
            request.createResponse(SipServletResponse.SC_OK).send();
        } else {
            doOtherRequest(request);
        }
    }

    /** MESSAGE, PUBLISH, REFER and the rest go the same two ways as an INVITE. */
    @Override
    protected void doOtherRequest(SipServletRequest request) {
        if (request.isInitial()) {
            serveUser(request);
        } else {
            followDialog(request);
        }
    }

    /** Filter criteria, for the sender (5.4.3.2) or for the target (5.4.3.3), and then the next hop. */
    private void serveUser(SipServletRequest request) {
        rules().initialRequests().onRequest(hop(request));
    }

    /** Only a request with this role's sealed Route entry passes. */
    private void followDialog(SipServletRequest request) {
        rules().sessions().onRequestInDialog(hop(request));
    }

    /** An application server returns a request with the token that it was given (5.4.3.4). */
    @Override
    public boolean vouchesFor(SipRequest request) {
        return rules().initialRequests().isExpectedBack(request);
    }

    private static boolean endsHere(SipServletRequest request) {
        return request.getPoppedRoute() == null && request.getHeader(HeaderNames.ROUTE) == null;
    }
}

package waypost.thig;

import javax.servlet.sip.SipServletRequest;
import waypost.proxy.RoleName;
import waypost.servlet.RoleServlet;

/** The topology-hiding gateway (TS 24.229 5.10): every request between this network and another passes through it. */
public class ThigServlet extends RoleServlet<Thig> {
    private static final long serialVersionUID = 1L;

    public ThigServlet() {
        super(RoleName.THIG, Thig.class);
    }

    /** Proxied in either mode, with the inner part of Via, Path and Service-Route in tokens (5.10.2). */
    @Override
    protected void doRegister(SipServletRequest request) {
        rules().onRegister(hop(request));
    }

    /**
     * Proxied with tokens, or in {@code b2bua} mode sent on as another leg (5.10.3). The legs are the THIG's own, since
     * {@code B2buaHelper} cannot relay forks.
     */
    @Override
    protected void doOtherRequest(SipServletRequest request) {
        rules().onSessionRequest(hop(request));
    }
}

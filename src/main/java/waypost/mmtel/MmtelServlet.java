package waypost.mmtel;

import java.io.IOException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import waypost.proxy.RoleName;
import waypost.servlet.RoleServlet;
import waypost.sip.HeaderNames;

/** The telephony application server, which an S-CSCF reaches by filter criteria (TS 24.173, TS 24.229 5.7). */
public class MmtelServlet extends RoleServlet<MmtelServer> {
    private static final long serialVersionUID = 1L;

    public MmtelServlet() {
        super(RoleName.MMTEL, MmtelServer.class);
    }

    /** Barring, forwarding, identity restriction and call waiting; or a service code. */
    @Override
    protected void doInvite(SipServletRequest request) {
        rules().onInvite(hop(request));
    }

    /** Busy lamps (RFC 4235) and the message-waiting lamp (RFC 3842). */
    @Override
    protected void doSubscribe(SipServletRequest request) {
        rules().onSubscribe(hop(request));
    }

    /** A third-party REGISTER (TS 24.229 5.7.1.1), which says whether its user roams. */
    @Override
    protected void doRegister(SipServletRequest request) {
        rules().onRegister(hop(request));
    }

    @Override
    protected void doOptions(SipServletRequest request) throws IOException {
        if (!request.isInitial() || request.getHeader(HeaderNames.ROUTE) != null) {
            doOtherRequest(request);
            return;
        }
        SipServletResponse ok = request.createResponse(SipServletResponse.SC_OK);
        ok.setHeader("Allow-Events", String.join(", ", MmtelServer.EVENTS));
        ok.send();
    }

    @Override
    protected void doOtherRequest(SipServletRequest request) {
        rules().onOther(hop(request));
    }
}

package waypost.icscf;

import java.io.IOException;
import javax.servlet.sip.Address;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import waypost.net.Refusal;
import waypost.proxy.RoleName;
import waypost.servlet.RoleServlet;

/** The I-CSCF (TS 24.229 5.3): it asks the HSS for a user's S-CSCF, and stays on no dialog's route. */
public class IcscfServlet extends RoleServlet<Icscf> {
    private static final long serialVersionUID = 1L;

    public IcscfServlet() {
        super(RoleName.ICSCF, Icscf.class);
    }

    /** Checks that the user may register from that network, and picks an S-CSCF (5.3.1). */
    @Override
    protected void doRegister(SipServletRequest request) {
        rules().register(hop(request));
    }

    /** One for the network itself is answered here (RFC 3261 11). */
    @Override
    protected void doOptions(SipServletRequest request) throws IOException {
        if (request.isInitial()
                && !isOriginating(request)
                && rules().namesThisNetwork(hop(request).request().uri())) {
            request.createResponse(SipServletResponse.SC_OK).send();
        } else {
            doOtherRequest(request);
        }
    }

    /** Sends a new request to the S-CSCF of its target (5.3.2.1), or of its sender if the route says so (5.3.2.1A). */
    @Override
    protected void doOtherRequest(SipServletRequest request) {
        if (!request.isInitial()) {
            throw new Refusal(
                    481,
                    "unknown-dialog",
                    "This " + request.getMethod() + " lacks the route of its dialog, which no I-CSCF is on.");
        }
        if (isOriginating(request)) {
            rules().originate(hop(request));
        } else {
            rules().terminate(hop(request));
        }
    }

    private static boolean isOriginating(SipServletRequest request) {
        Address route = request.getPoppedRoute();
        return route != null && route.getURI().getParameter(Icscf.ORIGINATING) != null;
    }
}

package waypost.sms;

import java.io.IOException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import waypost.net.Refusal;
import waypost.proxy.RoleName;
import waypost.servlet.RoleServlet;
import waypost.sip.HeaderNames;

/** The SMS gateway, an application server that filter criteria lead to (TS 24.341 5.3.3). */
public class SmsServlet extends RoleServlet<SmsGateway> {
    private static final long serialVersionUID = 1L;
    private static final String ALLOWED = "MESSAGE, REGISTER, OPTIONS";

    public SmsServlet() {
        super(RoleName.SMS, SmsGateway.class);
    }

    /** A handset's PDU, or a softphone's text that may have to become one. */
    @Override
    protected void doMessage(SipServletRequest request) {
        rules().onMessage(hop(request));
    }

    /** An S-CSCF's word that a user has registered. */
    @Override
    protected void doRegister(SipServletRequest request) {
        rules().onRegister(hop(request));
    }

    @Override
    protected void doOptions(SipServletRequest request) throws IOException {
        SipServletResponse ok = request.createResponse(SipServletResponse.SC_OK);
        ok.setHeader(HeaderNames.ALLOW, ALLOWED);
        ok.setHeader(HeaderNames.ACCEPT, SmsGateway.ACCEPTED);
        ok.send();
    }

    @Override
    protected void doAck(SipServletRequest request) {
        hop(request).note("The SMS gateway has no use for an ACK.");
    }

    @Override
    protected void doOtherRequest(SipServletRequest request) {
        throw new Refusal(
                        405,
                        "not-for-sms",
                        "The SMS gateway takes no " + request.getMethod()
                                + ": check the filter criteria that sent it here.")
                .with(HeaderNames.ALLOW, ALLOWED);
    }
}

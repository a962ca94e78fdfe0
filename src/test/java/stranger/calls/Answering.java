package stranger.calls;

import java.io.IOException;
import javax.servlet.ServletException;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;

/** Answers calls, hangs up on an INFO, and greets those who register. */
public class Answering extends SipServlet {
    @Override
    protected void doInvite(SipServletRequest invite) throws IOException {
        invite.createResponse(180).send();
        Sip.withBodyOf(invite, invite.createResponse(200)).send();
    }

    @Override
    protected void doInfo(SipServletRequest info) throws IOException {
        info.createResponse(200).send();
        info.getSession().createRequest("BYE").send();
    }

    @Override
    protected void doBye(SipServletRequest bye) throws IOException {
        bye.createResponse(200).send();
    }

    @Override
    protected void doRegister(SipServletRequest register) throws ServletException, IOException {
        register.createResponse(200).send();
        SipFactory factory = Sip.factory(this);
        SipServletRequest greeting = factory.createRequest(
                factory.createApplicationSession(),
                "MESSAGE",
                "sip:operator@ims.test",
                register.getTo().getURI().toString());
        greeting.setContent(getServletContext().getInitParameter("greeting"), "text/plain");
        greeting.send();
    }
}

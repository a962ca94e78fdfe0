package stranger.notes;

import java.io.IOException;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import javax.servlet.sip.annotation.SipApplicationKey;

/** Hands messages to a servlet that lives in a jar, and acknowledges the calls that the web side makes. */
@javax.servlet.sip.annotation.SipServlet
public class Front extends SipServlet {
    @SipApplicationKey
    public static String sender(SipServletRequest request) {
        return request.getFrom().getURI().toString();
    }

    @Override
    protected void doMessage(SipServletRequest message) throws ServletException, IOException {
        getServletContext().getNamedDispatcher("keeper").forward(message, null);
    }

    @Override
    protected void doSuccessResponse(SipServletResponse answer) throws IOException {
        answer.createAck().send();
    }

    @Override
    protected void doBye(SipServletRequest bye) throws IOException {
        bye.createResponse(200).send();
    }

    @Override
    public void destroy() {
        System.err.println("Front was destroyed");
    }
}

package waypost.container;

import java.io.IOException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import waypost.presence.PresenceServlet;

/** A presence server that signs what it sends, and prints what it is answered, for {@link ServletChainIT}. */
public class WatchedPresenceServlet extends PresenceServlet {
    private static final long serialVersionUID = 1L;

    @Override
    public void sendResponse(SipServletResponse response) throws IOException {
        response.setHeader("Server", "watched " + response.getRequest().getMethod());
        super.sendResponse(response);
    }

    @Override
    public void sendRequest(SipServletRequest request) throws IOException {
        request.setHeader("User-Agent", "watched " + request.getHeader("Event"));
        super.sendRequest(request);
    }

    @Override
    protected void doSuccessResponse(SipServletResponse response) {
        System.out.println("ANSWERED " + response.getRequest().getMethod() + " " + response.getCallId());
    }
}

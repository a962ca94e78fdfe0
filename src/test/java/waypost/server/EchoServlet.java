package waypost.server;

import java.io.IOException;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;

/** Another application on the stock container, for {@link StockRestcommIT}. */
public class EchoServlet extends SipServlet {
    private static final long serialVersionUID = 1L;

    @Override
    protected void doMessage(SipServletRequest request) throws IOException {
        request.createResponse(202, "Echo on " + Thread.currentThread().getName())
                .send();
    }
}

package stranger.calls;

import java.io.IOException;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletMessage;

/** What the servlets share. */
final class Sip {
    private Sip() {}

    static SipFactory factory(SipServlet servlet) {
        return (SipFactory) servlet.getServletContext().getAttribute(SipServlet.SIP_FACTORY);
    }

    static <M extends SipServletMessage> M withBodyOf(SipServletMessage from, M to) throws IOException {
        if (from.getContentLength() > 0) {
            to.setContent(from.getRawContent(), from.getContentType());
        }
        return to;
    }
}

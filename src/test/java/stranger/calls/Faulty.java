package stranger.calls;

import java.util.concurrent.Semaphore;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;

/** Throws, or never returns. */
public class Faulty extends SipServlet {
    @Override
    protected void doRequest(SipServletRequest request) {
        if (request.getHeader("X-Block") != null) {
            new Semaphore(0).acquireUninterruptibly();
        }
        throw new IllegalStateException("on purpose");
    }
}

package stranger.calls;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Semaphore;
import javax.servlet.ServletException;
import javax.servlet.sip.Proxy;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import javax.servlet.sip.URI;

/** Record-routes, and marks each message with what its session remembers of the first. */
public class Proxying extends SipServlet {
    private final Semaphore held = new Semaphore(0);

    @Override
    protected void doRequest(SipServletRequest request) throws ServletException, IOException {
        if (request.getHeader("X-Release") != null) {
            held.release();
            request.createResponse(403).send();
        } else if (request.isInitial()) {
            request.getSession()
                    .setAttribute(
                            "mark",
                            getInitParameter("mark") + " " + request.getRegion().getType());
            mark(request);
            Proxy proxy = request.getProxy();
            proxy.setRecordRoute(true);
            String also = request.getHeader("X-Also");
            URI target = request.getRequestURI();
            proxy.proxyTo(
                    also == null
                            ? List.of(target)
                            : List.of(target, Sip.factory(this).createURI(also)));
        } else if (request.getHeader("X-Refuse") != null) {
            request.createResponse(403).send();
        } else if (request.getHeader("X-Throw") != null) {
            throw new IllegalStateException("on purpose");
        } else if (!"CANCEL".equals(request.getMethod())) {
            mark(request);
        }
    }

    @Override
    protected void doResponse(SipServletResponse response) {
        if (response.getHeader("X-Hold") != null) {
            held.acquireUninterruptibly();
        }
        mark(response);
    }

    private static void mark(SipServletMessage message) {
        message.setHeader("X-Seen", (String) message.getSession().getAttribute("mark"));
    }
}

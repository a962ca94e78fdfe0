package stranger.broken;

import java.util.concurrent.Semaphore;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServlet;

/** Starts, fails to, or never finishes starting. As a listener it always fails. */
public class Stubborn extends SipServlet implements ServletContextListener {
    @Override
    public void init() throws ServletException {
        if ("throw".equals(getInitParameter("start"))) {
            throw new ServletException("no licence");
        }
        if ("block".equals(getInitParameter("start"))) {
            new Semaphore(0).acquireUninterruptibly();
        }
    }

    @Override
    public void contextInitialized(ServletContextEvent event) {
        throw new IllegalStateException("no database");
    }
}

package stranger.notes;

import javax.servlet.sip.SipServletContextEvent;
import javax.servlet.sip.SipServletListener;
import javax.servlet.sip.annotation.SipListener;

/** A listener that is no servlet. */
@SipListener
public class Starter implements SipServletListener {
    @Override
    public void servletInitialized(SipServletContextEvent event) {
        event.getServletContext().setAttribute("started", "yes");
    }
}

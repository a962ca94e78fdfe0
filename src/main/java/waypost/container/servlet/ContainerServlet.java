package waypost.container.servlet;

import javax.servlet.sip.SipServlet;
import waypost.container.Container;

/** A SIP Servlet that finds the node's {@link Container} in its context. */
abstract class ContainerServlet extends SipServlet {
    private static final long serialVersionUID = 1L;

    Container container() {
        return (Container) getServletContext().getAttribute(Container.class.getName());
    }
}

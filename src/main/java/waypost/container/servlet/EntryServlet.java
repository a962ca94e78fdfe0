package waypost.container.servlet;

import java.io.IOException;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;

/** The main servlet: it hands each initial request to the servlet of the first role that may see it. */
public final class EntryServlet extends ContainerServlet {
    private static final long serialVersionUID = 1L;

    @Override
    public void init() {
        container().serve();
    }

    @Override
    protected void doRequest(SipServletRequest request) throws ServletException, IOException {
        request.getRequestDispatcher(container().entryRole(request).user()).forward(request, null);
    }
}

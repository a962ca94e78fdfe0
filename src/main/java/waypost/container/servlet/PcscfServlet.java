package waypost.container.servlet;

/** The P-CSCF's servlet. */
public final class PcscfServlet extends RoleServlet {
    private static final long serialVersionUID = 1L;
}

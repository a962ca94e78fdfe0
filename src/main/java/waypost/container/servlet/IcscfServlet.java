package waypost.container.servlet;

/** The I-CSCF's servlet. */
public final class IcscfServlet extends RoleServlet {
    private static final long serialVersionUID = 1L;
}

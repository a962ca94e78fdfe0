package waypost.container.servlet;

/** The S-CSCF's servlet. */
public final class ScscfServlet extends RoleServlet {
    private static final long serialVersionUID = 1L;
}

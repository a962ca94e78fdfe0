package waypost.container.servlet;

/** The THIG's servlet. */
public final class ThigServlet extends RoleServlet {
    private static final long serialVersionUID = 1L;
}

package waypost.container.servlet;

/** The presence server's servlet. */
public final class PresenceServlet extends RoleServlet {
    private static final long serialVersionUID = 1L;
}

package waypost.servlet;

import waypost.proxy.Hop;

/** What a role's {@code SipServletRequest} offers beyond JSR 289. */
public interface RoleRequest {
    /** The same request, with the servlet's edits so far, as the plain Java rules take it. */
    Hop hop();
}

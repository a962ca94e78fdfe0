/** What the SIP Servlets of the roles have in common. */
@NullMarked
package waypost.servlet;

import org.jspecify.annotations.NullMarked;

/** Who may use the API and the console: the token, the password, sessions and throttling. */
@NullMarked
package waypost.admin.access;

import org.jspecify.annotations.NullMarked;

/** Who a request is from, and whose presence it is about. */
@NullMarked
package waypost.presence.users;

import org.jspecify.annotations.NullMarked;

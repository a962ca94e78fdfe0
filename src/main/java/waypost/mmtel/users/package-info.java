/** Whom a request is served for. */
@NullMarked
package waypost.mmtel.users;

import org.jspecify.annotations.NullMarked;

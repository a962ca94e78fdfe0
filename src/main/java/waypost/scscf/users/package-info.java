/** Whom a URI or a request stands for. */
@NullMarked
package waypost.scscf.users;

import org.jspecify.annotations.NullMarked;

/** The last step of a terminating request: choosing among a user's devices, and forking to them. */
@NullMarked
package waypost.scscf.delivery;

import org.jspecify.annotations.NullMarked;

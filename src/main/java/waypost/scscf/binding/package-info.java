/** Which contacts each subscriber has: in memory for calls, and in the database for restarts and other nodes. */
@NullMarked
package waypost.scscf.binding;

import org.jspecify.annotations.NullMarked;

/** The commands that back a node's state up, and restore it. */
@NullMarked
package waypost.server.backup;

import org.jspecify.annotations.NullMarked;

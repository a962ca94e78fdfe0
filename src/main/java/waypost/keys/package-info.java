/** The network's secrets, and the keys that are derived from them. */
@NullMarked
package waypost.keys;

import org.jspecify.annotations.NullMarked;

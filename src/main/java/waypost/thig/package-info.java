/** The topology-hiding gateway: the door of a network that shows none of its inner nodes. */
@NullMarked
package waypost.thig;

import org.jspecify.annotations.NullMarked;

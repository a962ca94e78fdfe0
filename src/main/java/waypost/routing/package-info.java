/** Finds the next hop: static routes, DNS, ENUM, breakout, and the way out through the THIG. */
@NullMarked
package waypost.routing;

import org.jspecify.annotations.NullMarked;

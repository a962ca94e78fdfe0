/** Diameter messages (RFC 6733 3 and 4). Nothing here knows one application from another. */
@NullMarked
package waypost.diameter;

import org.jspecify.annotations.NullMarked;

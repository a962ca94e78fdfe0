/** An XCAP server (RFC 4825), where users keep their presence rules and lists. */
@NullMarked
package waypost.xcap;

import org.jspecify.annotations.NullMarked;

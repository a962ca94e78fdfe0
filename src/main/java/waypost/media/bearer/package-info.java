/** Dedicated bearers for calls: the sessions that the PDF keeps at a packet core's policy server. */
@NullMarked
package waypost.media.bearer;

import org.jspecify.annotations.NullMarked;

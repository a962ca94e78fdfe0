/** Diameter peers (RFC 6733 5 and 6): connections, watchdogs and failover, all on the SIP thread. */
@NullMarked
package waypost.diameter.peer;

import org.jspecify.annotations.NullMarked;

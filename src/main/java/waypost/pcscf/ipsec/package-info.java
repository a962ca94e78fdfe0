/** Security agreement with phones, and the IPsec associations that come of it (RFC 3329, TS 33.203). */
@NullMarked
package waypost.pcscf.ipsec;

import org.jspecify.annotations.NullMarked;

/** The reg event (RFC 3680, TS 24.229 5.4.2): tells phones, P-CSCFs and application servers what is registered. */
@NullMarked
package waypost.scscf.regevent;

import org.jspecify.annotations.NullMarked;

/** The P-CSCF: the only role that phones talk to, and the edge of the trust domain toward them (TS 24.229 5.2). */
@NullMarked
package waypost.pcscf;

import org.jspecify.annotations.NullMarked;

/** The I-CSCF (TS 24.229 5.3): the way into the home network, which finds each user's S-CSCF. */
@NullMarked
package waypost.icscf;

import org.jspecify.annotations.NullMarked;

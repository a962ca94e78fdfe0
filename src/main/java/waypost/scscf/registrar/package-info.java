/** REGISTER at the S-CSCF (TS 24.229 5.4.1): authentication, and changes to a user's contacts. */
@NullMarked
package waypost.scscf.registrar;

import org.jspecify.annotations.NullMarked;

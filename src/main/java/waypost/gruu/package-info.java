/** Addresses that reach one device of a user (RFC 5627), which the S-CSCF makes and the I-CSCF routes. */
@NullMarked
package waypost.gruu;

import org.jspecify.annotations.NullMarked;

/** The S-CSCF: the registrar, service control, and delivery to a user's devices. */
@NullMarked
package waypost.scscf;

import org.jspecify.annotations.NullMarked;

/** The presence server: an application server for any S-CSCF. */
@NullMarked
package waypost.presence;

import org.jspecify.annotations.NullMarked;

/** Imports subscribers from the files that people have, and exports them. */
@NullMarked
package waypost.provisioning;

import org.jspecify.annotations.NullMarked;

/** Who is registered over which flow, in memory and in the database. */
@NullMarked
package waypost.pcscf.registration;

import org.jspecify.annotations.NullMarked;

/** The routes that the P-CSCF keeps in place of phones that are not shown them. */
@NullMarked
package waypost.pcscf.hiding;

import org.jspecify.annotations.NullMarked;

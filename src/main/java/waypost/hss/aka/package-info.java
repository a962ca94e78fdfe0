/** Authentication and key agreement (TS 33.102) on the Milenage functions. */
@NullMarked
package waypost.hss.aka;

import org.jspecify.annotations.NullMarked;

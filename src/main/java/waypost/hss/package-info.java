/** The subscriber database, behind an interface shaped like Cx (TS 29.228). */
@NullMarked
package waypost.hss;

import org.jspecify.annotations.NullMarked;

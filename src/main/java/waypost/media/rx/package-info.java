/** Rx, to a PCRF (TS 29.214). */
@NullMarked
package waypost.media.rx;

import org.jspecify.annotations.NullMarked;

/** N5, to a 5G PCF (TS 29.514). */
@NullMarked
package waypost.media.n5;

import org.jspecify.annotations.NullMarked;

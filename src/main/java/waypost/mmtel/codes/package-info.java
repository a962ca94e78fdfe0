/** Setting services by dialling a code (TS 22.030, TS 24.238). */
@NullMarked
package waypost.mmtel.codes;

import org.jspecify.annotations.NullMarked;

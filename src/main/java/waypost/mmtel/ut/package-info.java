/** Setting services from a handset's menu, over XCAP (TS 24.623). */
@NullMarked
package waypost.mmtel.ut;

import org.jspecify.annotations.NullMarked;

/** Immutable SIP messages and header values. Text that no role reads passes through as it was written. */
@NullMarked
package waypost.sip;

import org.jspecify.annotations.NullMarked;

/** Busy lamps and the message-waiting lamp. */
@NullMarked
package waypost.mmtel.events;

import org.jspecify.annotations.NullMarked;

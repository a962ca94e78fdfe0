/** What the services do to a call. */
@NullMarked
package waypost.mmtel.call;

import org.jspecify.annotations.NullMarked;

/** A user's call services as a document (TS 24.623): reading, editing and keeping it. */
@NullMarked
package waypost.mmtel.simservs;

import org.jspecify.annotations.NullMarked;

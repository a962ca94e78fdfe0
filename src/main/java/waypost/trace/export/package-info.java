/** A trace as text, as a diagram, and as a packet capture. */
@NullMarked
package waypost.trace.export;

import org.jspecify.annotations.NullMarked;

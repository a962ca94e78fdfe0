/** Waypost's immutable messages in the types of JAIN-SIP, which is what the container works on. */
@NullMarked
package waypost.container.message;

import org.jspecify.annotations.NullMarked;

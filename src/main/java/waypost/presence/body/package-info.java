/** The XML bodies of SIP requests: their type, compression and size. */
@NullMarked
package waypost.presence.body;

import org.jspecify.annotations.NullMarked;

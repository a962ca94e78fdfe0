/** A notifier (RFC 6665) for any event package. Its subscriptions are stored, and outlive the node that accepted them. */
@NullMarked
package waypost.events;

import org.jspecify.annotations.NullMarked;

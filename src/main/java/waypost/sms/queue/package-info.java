/** Store and forward. All state is in the database, so any node can take any step. */
@NullMarked
package waypost.sms.queue;

import org.jspecify.annotations.NullMarked;

/** Who sends and receives, and on what kind of device. */
@NullMarked
package waypost.sms.users;

import org.jspecify.annotations.NullMarked;

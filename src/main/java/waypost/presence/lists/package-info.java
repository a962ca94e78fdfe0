/** Resource lists: one subscription to many users (RFC 4662), stored (RFC 4826) or carried in the SUBSCRIBE (RFC 5367). */
@NullMarked
package waypost.presence.lists;

import org.jspecify.annotations.NullMarked;

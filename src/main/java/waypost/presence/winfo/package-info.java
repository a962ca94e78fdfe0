/** Watcher info (RFC 3857, RFC 3858): tells users who watches them. */
@NullMarked
package waypost.presence.winfo;

import org.jspecify.annotations.NullMarked;

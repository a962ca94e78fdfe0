/** Presence authorization rules (RFC 5025 on RFC 4745): read, applied and edited. */
@NullMarked
package waypost.presence.rules;

import org.jspecify.annotations.NullMarked;

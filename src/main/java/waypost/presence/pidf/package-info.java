/** Presence documents (RFC 3863, RFC 4479, RFC 4480): read, repaired, merged and filtered. */
@NullMarked
package waypost.presence.pidf;

import org.jspecify.annotations.NullMarked;

/** Digest authentication (RFC 7616, RFC 8760, RFC 3310) for SIP and HTTP: credentials, challenges and nonces. */
@NullMarked
package waypost.auth;

import org.jspecify.annotations.NullMarked;

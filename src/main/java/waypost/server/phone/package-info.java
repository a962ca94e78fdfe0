/** A small user agent on real sockets, for the demos and the tests, whose calls read like a ladder. */
@NullMarked
package waypost.server.phone;

import org.jspecify.annotations.NullMarked;

/** Addresses, flows and the thread that SIP runs on. */
@NullMarked
package waypost.net;

import org.jspecify.annotations.NullMarked;

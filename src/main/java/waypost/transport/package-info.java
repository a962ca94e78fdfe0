/** The sockets and the thread that the container's transaction layer is plugged into: UDP, TCP and TLS on one Netty event loop. */
@NullMarked
package waypost.transport;

import org.jspecify.annotations.NullMarked;

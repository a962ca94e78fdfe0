/** The roaming demo: three networks on four nodes, one of them hidden behind a THIG. */
@NullMarked
package waypost.server.demo.roaming;

import org.jspecify.annotations.NullMarked;

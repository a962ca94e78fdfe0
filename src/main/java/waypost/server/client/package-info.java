/** The commands that talk to a running node through its API. */
@NullMarked
package waypost.server.client;

import org.jspecify.annotations.NullMarked;

/** Hosts other people's SIP Servlet WARs beside the node, each in a container of its own. */
@NullMarked
package waypost.server.apps;

import org.jspecify.annotations.NullMarked;

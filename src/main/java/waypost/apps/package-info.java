/** What a node knows of the SIP Servlet applications that its server hosts: their names, addresses and states. */
@NullMarked
package waypost.apps;

import org.jspecify.annotations.NullMarked;

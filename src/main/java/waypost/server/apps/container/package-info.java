/**
 * Restcomm with one application. Each application has its own copy of this package, of Restcomm and of JAIN-SIP, so only
 * {@link waypost.server.apps.Container} leads here.
 */
@NullMarked
package waypost.server.apps.container;

import org.jspecify.annotations.NullMarked;

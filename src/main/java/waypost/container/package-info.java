/** The only code in the WAR that sees Restcomm and JAIN-SIP. They keep transactions and proxy branches; the messages themselves stay in Waypost's own model. */
@NullMarked
package waypost.container;

import org.jspecify.annotations.NullMarked;

/** The command line, and the Tomcat that hosts Restcomm and deploys the WAR. None of it is in the WAR. */
@NullMarked
package waypost.server;

import org.jspecify.annotations.NullMarked;

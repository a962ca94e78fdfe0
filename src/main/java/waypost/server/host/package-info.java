/** What Restcomm's core needs from its host, supplied over Tomcat 9. */
@NullMarked
package waypost.server.host;

import org.jspecify.annotations.NullMarked;

/** The admin port: the REST API, the console, health and metrics. */
@NullMarked
package waypost.admin;

import org.jspecify.annotations.NullMarked;

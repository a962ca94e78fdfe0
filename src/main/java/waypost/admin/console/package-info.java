/** The console's pages. Their templates are in `WEB-INF/templates`. */
@NullMarked
package waypost.admin.console;

import org.jspecify.annotations.NullMarked;

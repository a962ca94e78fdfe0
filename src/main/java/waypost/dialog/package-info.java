/** What a record-routing proxy knows of its dialogs, and how it ends them. */
@NullMarked
package waypost.dialog;

import org.jspecify.annotations.NullMarked;

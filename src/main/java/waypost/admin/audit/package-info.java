/** The record of who changed what. */
@NullMarked
package waypost.admin.audit;

import org.jspecify.annotations.NullMarked;

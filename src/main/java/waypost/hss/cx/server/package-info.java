/** The hss role: this node's subscribers, served to other CSCFs by Cx. */
@NullMarked
package waypost.hss.cx.server;

import org.jspecify.annotations.NullMarked;

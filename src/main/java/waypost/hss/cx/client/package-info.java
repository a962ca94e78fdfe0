/** An outside HSS, reached by Cx, behind the interface that the CSCFs know. */
@NullMarked
package waypost.hss.cx.client;

import org.jspecify.annotations.NullMarked;

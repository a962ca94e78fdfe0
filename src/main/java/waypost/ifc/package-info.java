/** Initial filter criteria (TS 29.228 B.2): read from and written to Cx XML, and evaluated with reasons. */
@NullMarked
package waypost.ifc;

import org.jspecify.annotations.NullMarked;

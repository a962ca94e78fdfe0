/** Reads XML from strangers safely, and writes XML in which users' text stays text. */
@NullMarked
package waypost.xml;

import org.jspecify.annotations.NullMarked;

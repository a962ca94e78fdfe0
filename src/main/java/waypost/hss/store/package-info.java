/** The built-in HSS. It keeps subscribers in a database, and answers from a copy of them in memory. */
@NullMarked
package waypost.hss.store;

import org.jspecify.annotations.NullMarked;

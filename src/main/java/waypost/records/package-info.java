/** Call records: who called or texted whom, taken from the trace and kept in the database. */
@NullMarked
package waypost.records;

import org.jspecify.annotations.NullMarked;

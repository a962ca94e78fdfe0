/** Turns what was recorded into an account of a call: masked, merged across legs and nodes, and with its root cause. */
@NullMarked
package waypost.trace.report;

import org.jspecify.annotations.NullMarked;

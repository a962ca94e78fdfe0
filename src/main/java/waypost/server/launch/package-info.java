/** Starts real nodes as child processes and drives their admin ports, for the demos and the tests. */
@NullMarked
package waypost.server.launch;

import org.jspecify.annotations.NullMarked;

/** What each role saw and why it acted, kept for a while so that any call can be explained. */
@NullMarked
package waypost.trace;

import org.jspecify.annotations.NullMarked;

/** Public identities and telephone numbers, each in one canonical form. */
@NullMarked
package waypost.identity;

import org.jspecify.annotations.NullMarked;

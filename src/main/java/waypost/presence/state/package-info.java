/** Each user's publications, watchers and documents: in the database, and in memory while they are in use. */
@NullMarked
package waypost.presence.state;

import org.jspecify.annotations.NullMarked;

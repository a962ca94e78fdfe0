/** Durable state: the database, the notices between nodes that share it, and which of those nodes live. */
@NullMarked
package waypost.storage;

import org.jspecify.annotations.NullMarked;

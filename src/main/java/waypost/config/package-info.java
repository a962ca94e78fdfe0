/** Typed settings. Each package declares its own in one class; this one reads and checks them. */
@NullMarked
package waypost.config;

import org.jspecify.annotations.NullMarked;

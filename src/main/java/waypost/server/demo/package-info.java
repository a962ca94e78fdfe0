/** Demos that start real nodes, run flows between built-in phones and print their ladders. */
@NullMarked
package waypost.server.demo;

import org.jspecify.annotations.NullMarked;

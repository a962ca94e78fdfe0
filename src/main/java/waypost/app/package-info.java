/** The one place that wires things together: a module for each part of the product. */
@NullMarked
package waypost.app;

import org.jspecify.annotations.NullMarked;

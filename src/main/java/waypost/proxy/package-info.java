/** The seam between roles and the container. A role decides about one request at a time, and never knows whether its neighbour runs on the same node. */
@NullMarked
package waypost.proxy;

import org.jspecify.annotations.NullMarked;

/** The telephony application server (TS 24.173): call services, and the events that phones expect of a network. */
@NullMarked
package waypost.mmtel;

import org.jspecify.annotations.NullMarked;

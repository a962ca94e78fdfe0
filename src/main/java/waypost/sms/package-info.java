/** SMS over IP: the gateway of TS 24.341 and its service centre, as one application server. */
@NullMarked
package waypost.sms;

import org.jspecify.annotations.NullMarked;

/** The relay and transfer layers of SMS (TS 24.011, TS 23.040), and their alphabets (TS 23.038). */
@NullMarked
package waypost.sms.pdu;

import org.jspecify.annotations.NullMarked;

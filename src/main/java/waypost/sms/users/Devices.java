package waypost.sms.users;

import java.util.List;
import waypost.sip.NameAddress;

/** What a user's contacts take, by their feature tags. */
public enum Devices {
    /** Only SMS. */
    HANDSETS,
    /** Only text. */
    SOFTPHONES,
    BOTH,
    UNKNOWN;

    /** The feature tag of a phone that takes SMS (TS 24.341 5.3.2.2). */
    public static final String SMS_OVER_IP = "+g.3gpp.smsip";

    private static final String INSTANT_MESSAGING = "+g.oma.sip-im";

    public static Devices of(List<NameAddress> contacts) {
        boolean takesSms = false;
        boolean takesText = false;
        for (NameAddress contact : contacts) {
            boolean isHandset = contact.params().has(SMS_OVER_IP);
            takesSms |= isHandset;
            takesText |= !isHandset || contact.params().has(INSTANT_MESSAGING);
        }
        if (takesSms) {
            return takesText ? BOTH : HANDSETS;
        }
        return takesText ? SOFTPHONES : UNKNOWN;
    }

    public boolean hasHandset() {
        return this == HANDSETS || this == BOTH;
    }
}

package waypost.scscf.binding;

import java.util.Locale;

/** What last happened to a contact (RFC 3680 4.7.1). */
public enum ContactEvent {
    REGISTERED,
    REFRESHED,
    EXPIRED,
    /** Its user removed it. */
    UNREGISTERED,
    /** The network removed it, and the phone may register again. */
    DEACTIVATED,
    /** The network removed it for good. */
    REJECTED;

    public String token() {
        return name().toLowerCase(Locale.ROOT);
    }
}

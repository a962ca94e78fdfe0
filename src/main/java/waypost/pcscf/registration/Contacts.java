package waypost.pcscf.registration;

import java.util.List;
import java.util.Locale;
import waypost.net.Transport;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipResponse;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** The Contact values of a REGISTER and of its 200 (RFC 3261 10.2, RFC 5626 4.2). */
public final class Contacts {
    private static final long DEFAULT_SECONDS = 3600;

    private Contacts() {}

    /** The addresses, of which {@code *} is none. */
    public static List<NameAddress> of(SipMessage<?> message) {
        return isWildcard(message) ? List.of() : message.addresses(HeaderNames.CONTACT);
    }

    public static boolean isWildcard(SipMessage<?> message) {
        return message.values(HeaderNames.CONTACT).contains("*");
    }

    /** What stays of a URI however a registrar spells it. */
    public static String key(Uri contact) {
        Transport transport = Transport.of(contact);
        String key = contact.user() + '@' + contact.hostPort();
        return (transport == Transport.UDP ? key : key + ';' + transport).toLowerCase(Locale.ROOT);
    }

    /** What stays the same when a device registers again, perhaps from another address. */
    public static String device(NameAddress contact) {
        String instance = contact.param("+sip.instance");
        return instance == null ? key(contact.uri()) : instance + ';' + contact.param("reg-id");
    }

    /** How long a contact is asked for, or granted. */
    public static long seconds(NameAddress contact, SipMessage<?> message) {
        String own = contact.param("expires");
        String given = own != null ? own : message.header(HeaderNames.EXPIRES);
        try {
            return given == null ? DEFAULT_SECONDS : SipText.number(given, HeaderNames.EXPIRES);
        } catch (SipSyntaxException e) {
            // RFC 3261 20.10: a malformed value counts as the default.
            return DEFAULT_SECONDS;
        }
    }

    /** How long a 200 grants this contact: 0 if it does not list it. */
    public static long granted(NameAddress contact, SipResponse success) {
        String key = key(contact.uri());
        long longest = 0;
        for (NameAddress bound : of(success)) {
            if (key(bound.uri()).equals(key)) {
                if (device(bound).equals(device(contact))) {
                    return seconds(bound, success);
                }
                longest = Math.max(longest, seconds(bound, success));
            }
        }
        return longest;
    }
}

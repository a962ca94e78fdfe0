package waypost.pcscf.registration;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import waypost.net.Transport;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipMessage;
import waypost.sip.SipResponse;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** The Contact values of a REGISTER and of its 200 (RFC 3261 10.2, RFC 5626 4.2). */
public final class Contacts {
    private static final long DEFAULT_SECONDS = 3600;
    private static final String EMERGENCY = "sos";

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

    /** The {@link #key}, and after a space the URI's other parameters, as {@link #areSame} takes them. */
    public static String comparable(Uri contact) {
        Params others = contact.params().without("transport");
        return others.list().isEmpty() ? key(contact) : key(contact) + ' ' + others;
    }

    public static String comparable(NameAddress contact) {
        return comparable(isEmergency(contact) ? contact.uri().withParam(EMERGENCY, null) : contact.uri());
    }

    /**
     * RFC 3261 19.1.4: a parameter that both have must match, such as a push token. An emergency contact is never the
     * same as an ordinary one.
     */
    public static boolean areSame(String one, String other) {
        if (!keyIn(one).equals(keyIn(other)) || isEmergency(one) != isEmergency(other)) {
            return false;
        }
        Map<String, String> theirs = paramsIn(other);
        return paramsIn(one).entrySet().stream()
                .allMatch(own -> own.getValue().equals(theirs.getOrDefault(own.getKey(), own.getValue())));
    }

    public static boolean holds(Collection<String> contacts, String wanted) {
        return contacts.stream().anyMatch(contact -> areSame(contact, wanted));
    }

    /** TS 24.229 7.2A.13 makes it a parameter of the URI, but some handsets put it after the bracket. */
    public static boolean isEmergency(NameAddress contact) {
        return contact.uri().params().has(EMERGENCY) || contact.params().has(EMERGENCY);
    }

    static boolean isEmergency(String comparable) {
        return paramsIn(comparable).containsKey(EMERGENCY);
    }

    private static String keyIn(String comparable) {
        int space = comparable.indexOf(' ');
        return space < 0 ? comparable : comparable.substring(0, space);
    }

    private static Map<String, String> paramsIn(String comparable) {
        int space = comparable.indexOf(' ');
        if (space < 0) {
            return Map.of();
        }
        Map<String, String> params = new HashMap<>();
        for (Params.Param param : Params.parse(comparable.substring(space + 1).toLowerCase(Locale.ROOT))
                .list()) {
            params.put(param.name(), Objects.requireNonNullElse(param.value(), ""));
        }
        return params;
    }

    /** What stays the same when a device registers again, perhaps from another address. */
    public static String device(NameAddress contact) {
        String instance = contact.param("+sip.instance");
        String device = instance == null ? key(contact.uri()) : instance + ';' + contact.param("reg-id");
        return isEmergency(contact) ? device + ';' + EMERGENCY : device;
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
        String wanted = comparable(contact);
        long longest = 0;
        for (NameAddress bound : of(success)) {
            if (areSame(comparable(bound), wanted)) {
                if (device(bound).equals(device(contact))) {
                    return seconds(bound, success);
                }
                longest = Math.max(longest, seconds(bound, success));
            }
        }
        return longest;
    }
}

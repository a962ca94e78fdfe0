package waypost.sip;

import java.util.List;

/** The Privacy header (RFC 3323 4.2), and the headers that say where a user is. */
public final class Privacy {

    /** TS 24.229 7.2A.4 and 7.2.15, RFC 7315 4.3, RFC 6442 4, and the names that handsets used before those. */
    private static final List<String> LOCATION = List.of(
            "P-Access-Network-Info",
            "Cellular-Network-Info",
            HeaderNames.P_VISITED_NETWORK_ID,
            "Geolocation",
            "Geolocation-Routing",
            "P-Cellular-Network-Info",
            "P-Last-Access-Network-Info");

    private Privacy() {}

    /** Whether the message asks for a kind of privacy, such as {@code id}. */
    public static boolean asks(SipMessage<?> message, String kind) {
        return message.has(HeaderNames.PRIVACY)
                && message.values(HeaderNames.PRIVACY).stream()
                        .flatMap(value -> SipText.split(value, ';').stream())
                        .anyMatch(kind::equalsIgnoreCase);
    }

    /** An asserted identity would undo header and user privacy too. */
    public static boolean withholdsIdentity(SipMessage<?> message) {
        return asks(message, "id") || asks(message, "header") || asks(message, "user");
    }

    /** The message as it may leave the trust domain (RFC 3325 7, TS 24.229 4.4). */
    public static <M extends SipMessage<M>> M applied(M message) {
        M leaving = withholdsIdentity(message) ? message.without(HeaderNames.P_ASSERTED_IDENTITY) : message;
        for (String name : LOCATION) {
            leaving = leaving.without(name);
        }
        return leaving;
    }
}

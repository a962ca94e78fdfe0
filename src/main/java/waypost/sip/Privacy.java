package waypost.sip;

/** The Privacy header (RFC 3323 4.2). */
public final class Privacy {
    private Privacy() {}

    public static boolean withholdsIdentity(SipMessage<?> message) {
        return message.has(HeaderNames.PRIVACY)
                && message.values(HeaderNames.PRIVACY).stream()
                        .flatMap(value -> SipText.split(value, ';').stream())
                        .anyMatch("id"::equalsIgnoreCase);
    }

    /** The message as it may leave the trust domain (RFC 3325 7). */
    public static <M extends SipMessage<M>> M applied(M message) {
        return withholdsIdentity(message) ? message.without(HeaderNames.P_ASSERTED_IDENTITY) : message;
    }
}

package waypost.sip;

/**
 * Marks an emergency call whose Request-URI has become that of the subscriber who takes such calls. Only the trust domain
 * can write P-Asserted-Service (RFC 6050 4.1). The value is on purpose no {@code urn-7} service, which a phone could have
 * asserted by preferring it.
 */
public final class EmergencyMark {
    private static final String HEADER = "P-Asserted-Service";
    private static final String SERVICE = "urn:service:sos";

    private EmergencyMark() {}

    public static SipRequest addTo(SipRequest request) {
        return request.without("P-Preferred-Service").with(HEADER, SERVICE);
    }

    public static boolean isOn(SipRequest request) {
        return request.lists(HEADER, SERVICE);
    }
}

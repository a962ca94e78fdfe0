package waypost.scscf.service;

import java.util.regex.Pattern;
import waypost.sip.SipRequest;

/** Turns the service that a phone prefers into the one that the network asserts (RFC 6050 5.1.2, TS 24.229 5.4.3.2). */
final class AssertedService {

    private static final String PREFERRED = "P-Preferred-Service";
    private static final Pattern SERVICE_ID =
            Pattern.compile("urn:urn-7:[a-z0-9][a-z0-9.-]{0,200}", Pattern.CASE_INSENSITIVE);

    private AssertedService() {}

    /** Asserts the first value that is a service's URN (RFC 6050 4.4). Profiles do not limit the choice. */
    static SipRequest of(SipRequest request) {
        if (!request.has(PREFERRED)) {
            return request;
        }
        return request.without(PREFERRED)
                .withValues(
                        "P-Asserted-Service",
                        request.values(PREFERRED).stream()
                                .filter(SERVICE_ID.asMatchPredicate())
                                .limit(1)
                                .toList());
    }
}

package waypost.proxy;

import java.util.List;
import java.util.stream.Collectors;
import waypost.net.Refusal;
import waypost.sip.Privacy;
import waypost.sip.SipRequest;

/**
 * Refuses to let a request leave the trust domain with less privacy than it insists on (RFC 3323 5). Only a B2BUA can
 * hide Call-ID, Record-Route and SDP; an application server that does so takes those values out of Privacy.
 */
public final class CriticalPrivacy {

    private static final List<String> NOT_GIVEN_WHOLE = List.of("header", "session", "user");

    private CriticalPrivacy() {}

    /** Throws a 500 for an initial request whose critical privacy nobody has given. */
    public static void check(SipRequest request) {
        if (!Privacy.asks(request, "critical") || request.isInDialog()) {
            return;
        }
        String missing = NOT_GIVEN_WHOLE.stream()
                .filter(kind -> Privacy.asks(request, kind))
                .collect(Collectors.joining(" and "));
        if (!missing.isEmpty()) {
            throw new Refusal(
                    500,
                    "privacy-failure",
                    "The sender marked " + missing + " privacy as critical. The network cannot hide its Call-ID, route"
                            + " and media address, so the request is not delivered. Privacy: id is always given.");
        }
    }
}

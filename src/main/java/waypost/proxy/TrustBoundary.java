package waypost.proxy;

import java.util.List;
import waypost.sip.HeaderNames;
import waypost.sip.Privacy;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;

/** What may cross the edge of the trust domain (RFC 3325 5, TS 24.229 4.4). The P-CSCF guards the edge toward phones. */
final class TrustBoundary {
    private static final List<String> INTERNAL = List.of(
            HeaderNames.P_SERVED_USER,
            HeaderNames.P_CHARGING_VECTOR,
            HeaderNames.P_VISITED_NETWORK_ID,
            HeaderNames.P_MEDIA_AUTHORIZATION,
            "P-Charging-Function-Addresses",
            "P-Access-Network-Info",
            "Cellular-Network-Info",
            "P-Asserted-Service");

    private TrustBoundary() {}

    static <M extends SipMessage<M>> M entering(M message, Origin peer) {
        if (peer.kind() != Origin.Kind.UNTRUSTED) {
            return withinTrustDomain(message, peer);
        }
        return withoutInternals(message).without(HeaderNames.P_ASSERTED_IDENTITY);
    }

    static <M extends SipMessage<M>> M leaving(M message, Origin peer) {
        if (peer.kind() != Origin.Kind.UNTRUSTED) {
            return withinTrustDomain(message, peer);
        }
        if (message instanceof SipRequest request) {
            CriticalPrivacy.check(request);
        }
        return Privacy.applied(withoutInternals(message).without("P-Preferred-Service"));
    }

    /** The served user is the business of one network and its application servers (RFC 5502 7). */
    private static <M extends SipMessage<M>> M withinTrustDomain(M message, Origin peer) {
        return peer.kind() == Origin.Kind.PARTNER ? message.without(HeaderNames.P_SERVED_USER) : message;
    }

    private static <M extends SipMessage<M>> M withoutInternals(M message) {
        M stripped = message;
        for (String name : INTERNAL) {
            stripped = stripped.without(name);
        }
        return stripped;
    }
}

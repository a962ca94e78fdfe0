package waypost.scscf.service;

import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.Tokens;

/** The inter-operator identifiers in P-Charging-Vector (RFC 7315 4.6, TS 24.229 4.5.4). */
final class ChargingVector {
    private static final String ORIGINATING = "orig-ioi";
    private static final String TERMINATING = "term-ioi";

    private ChargingVector() {}

    /** Names the caller's network. A request that a server made itself may still need its icid. */
    static SipRequest originated(SipRequest request, String domain) {
        String given = request.header(HeaderNames.P_CHARGING_VECTOR);
        Params vector = given == null ? Params.NONE.with("icid-value", Tokens.callId()) : Params.parse(given);
        return request.with(
                HeaderNames.P_CHARGING_VECTOR, text(vector.without(TERMINATING).with(ORIGINATING, domain)));
    }

    /** Makes every response name both networks. */
    static void terminate(Hop hop, String domain) {
        String given = hop.request().header(HeaderNames.P_CHARGING_VECTOR);
        if (given != null) {
            String vector = text(Params.parse(given).with(TERMINATING, domain));
            hop.onResponse(response -> response.with(HeaderNames.P_CHARGING_VECTOR, vector));
        }
    }

    private static String text(Params vector) {
        return vector.toString().substring(1);
    }
}

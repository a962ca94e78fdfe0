package waypost.pcscf;

import java.util.List;
import java.util.Objects;
import waypost.pcscf.ipsec.AuthHeaders;
import waypost.sip.HeaderNames;
import waypost.sip.Params;
import waypost.sip.Privacy;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** What may pass between a phone and the network (TS 24.229 4.4 and 5.2.1). Headers not named here pass unchanged. */
final class Screen {
    private static final String ACCESS_NETWORK_INFO = "P-Access-Network-Info";

    /** Headers that neither come from a phone nor go to one. */
    private static final List<String> INTERNAL = List.of(
            HeaderNames.P_CHARGING_VECTOR,
            HeaderNames.P_PREFERRED_IDENTITY,
            HeaderNames.P_SERVED_USER,
            HeaderNames.P_VISITED_NETWORK_ID,
            "P-Charging-Function-Addresses",
            "P-Private-Network-Indication",
            "P-Profile-Key",
            "P-User-Database",
            "Remote-Party-ID");

    /** Headers in which only the network speaks. */
    private static final List<String> ASSERTED = List.of(
            HeaderNames.P_ASSERTED_IDENTITY,
            HeaderNames.P_ASSOCIATED_URI,
            HeaderNames.P_CALLED_PARTY_ID,
            HeaderNames.P_MEDIA_AUTHORIZATION,
            HeaderNames.PATH,
            HeaderNames.RECORD_ROUTE,
            HeaderNames.SERVICE_ROUTE,
            "Feature-Caps",
            "P-Asserted-Service");

    private Screen() {}

    static <M extends SipMessage<M>> M fromPhone(M message) {
        M screened = without(without(message, INTERNAL), ASSERTED);
        if (!screened.has(ACCESS_NETWORK_INFO)) {
            return screened;
        }
        return screened.withValues(
                ACCESS_NETWORK_INFO,
                screened.values(ACCESS_NETWORK_INFO).stream()
                        .filter(value -> !Params.parse(value).has("network-provided"))
                        .toList());
    }

    /** A phone's response, which also cannot pose as the answer to another request than this one. */
    static SipResponse fromPhone(SipResponse response, SipRequest answered) {
        SipResponse screened = fromPhone(response);
        for (String name : List.of(HeaderNames.FROM, HeaderNames.CALL_ID, HeaderNames.CSEQ)) {
            if (!Objects.equals(response.header(name), answered.header(name))) {
                screened = screened.withLines(name, answered.headers(name));
            }
        }
        return answered.isInDialog() && !answered.toTag().equals(response.toTag())
                ? screened.withLines(HeaderNames.TO, answered.headers(HeaderNames.TO))
                : screened;
    }

    static <M extends SipMessage<M>> M toPhone(M message) {
        return AuthHeaders.withoutKeys(
                Privacy.applied(without(message, INTERNAL).without("P-Preferred-Service")));
    }

    private static <M extends SipMessage<M>> M without(M message, List<String> names) {
        M stripped = message;
        for (String name : names) {
            stripped = stripped.without(name);
        }
        return stripped;
    }
}

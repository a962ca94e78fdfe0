package waypost.auth;

import java.util.List;
import java.util.Locale;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipText;

/** The P-Visited-Network-ID header (RFC 7315 4.3). */
public final class VisitedNetwork {
    private VisitedNetwork() {}

    /** The network whose P-CSCF took a REGISTER, in lower case. */
    public static String of(SipRequest request, String unstated) {
        List<String> values = request.values(HeaderNames.P_VISITED_NETWORK_ID);
        List<String> parts = values.isEmpty() ? values : SipText.split(values.get(0), ';');
        return parts.isEmpty() ? unstated : SipText.unquote(parts.get(0)).toLowerCase(Locale.ROOT);
    }
}

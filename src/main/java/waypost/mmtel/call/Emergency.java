package waypost.mmtel.call;

import java.util.Locale;
import java.util.Set;
import waypost.sip.EmergencyMark;
import waypost.sip.SipRequest;

/**
 * Tells emergency calls, which no service may hinder (TS 24.611 4.5.2.4.1). To proves nothing, since the caller writes it.
 *
 * @param numbers those that stand for {@code urn:service:sos}
 */
public record Emergency(Set<String> numbers) {
    boolean isFor(SipRequest request) {
        String user = request.uri().user().toLowerCase(Locale.ROOT);
        return EmergencyMark.isOn(request)
                || ("urn".equals(request.uri().scheme())
                        ? "service:sos".equals(user) || user.startsWith("service:sos.")
                        : numbers.contains(user.split(";", -1)[0]));
    }
}

package waypost.routing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import waypost.sip.SipLimits;
import waypost.sip.Uri;

/** The routes of the settings. An exact domain beats a wildcard, and a longer wildcard a shorter one. */
final class StaticRoutes {
    private final Map<String, List<Uri>> routes = new HashMap<>();

    StaticRoutes(List<Map.Entry<String, Uri>> entries) {
        entries.forEach(
                entry -> routes.computeIfAbsent(entry.getKey().toLowerCase(Locale.ROOT), key -> new ArrayList<>())
                        .add(entry.getValue()));
    }

    List<Uri> exactly(String domain) {
        return routes.getOrDefault(domain, List.of());
    }

    List<Uri> covering(String domain) {
        List<Uri> found = exactly(domain);
        for (int dot = domain.indexOf('.', domain.length() - SipLimits.LONGEST_HOST);
                found.isEmpty() && dot >= 0;
                dot = domain.indexOf('.', dot + 1)) {
            found = exactly("*" + domain.substring(dot));
        }
        return found.isEmpty() ? exactly("*") : found;
    }
}

package waypost.mmtel.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.identity.Escapes;
import waypost.sip.Uri;

/**
 * What Waypost's S-CSCF knows of the served user and ISC has no header for. It stands in the Route entry that names this
 * server, which only the S-CSCF writes.
 *
 * @param owner the identity under which the user's services are kept
 * @param number the user's tel identity, or empty
 */
public record RouteHints(String owner, String number, boolean isRoaming, boolean isInCall) {
    private static final String OWNER = "owner";
    private static final String NUMBER = "number";
    private static final String ROAMING = "roaming";
    private static final String IN_CALL = "in-call";

    static @Nullable RouteHints in(@Nullable Uri route) {
        String owner = route == null ? null : route.param(OWNER);
        return route == null || owner == null
                ? null
                : new RouteHints(
                        Escapes.decode(owner),
                        Escapes.decode(Objects.requireNonNullElse(route.param(NUMBER), "")),
                        route.params().has(ROAMING),
                        route.params().has(IN_CALL));
    }

    public Uri addTo(Uri server) {
        Uri entry = server.withParam(OWNER, URLEncoder.encode(owner, UTF_8));
        entry = number.isEmpty() ? entry : entry.withParam(NUMBER, URLEncoder.encode(number, UTF_8));
        entry = isRoaming ? entry.withParam(ROAMING, null) : entry;
        return isInCall ? entry.withParam(IN_CALL, null) : entry;
    }
}

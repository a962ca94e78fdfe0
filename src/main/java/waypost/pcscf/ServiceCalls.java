package waypost.pcscf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.ResponseHandler;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** Calls to emergency numbers and service URNs (TS 24.229 5.2.10, RFC 5031). */
final class ServiceCalls {
    private static final String PREFIX = "service:";
    private static final String EMERGENCY = "sos";
    private static final String ALTERNATIVE_SERVICE = """
            <?xml version="1.0" encoding="UTF-8"?>
            <ims-3gpp version="1">
              <alternative-service>
                <type>emergency</type>
                <reason>This network cannot take the emergency call</reason>
              </alternative-service>
            </ims-3gpp>
            """;

    private final Node node;
    private final Set<String> emergencyNumbers;
    private final Map<String, Uri> routes = new HashMap<>();

    ServiceCalls(Settings settings, Node node) {
        this.node = node;
        emergencyNumbers = Set.copyOf(settings.get(PcscfSettings.EMERGENCY_NUMBERS));
        settings.get(PcscfSettings.SERVICE_ROUTES)
                .forEach(route -> routes.put(
                        route.getKey().toLowerCase(Locale.ROOT).replace("urn:" + PREFIX, ""), route.getValue()));
    }

    /** The service that a request is for, such as {@code sos.fire}, or null for an ordinary request. */
    @Nullable
    String serviceOf(SipRequest request) {
        Uri uri = request.uri();
        if ("urn".equals(uri.scheme())) {
            String name = uri.user().toLowerCase(Locale.ROOT);
            return name.startsWith(PREFIX) ? name.substring(PREFIX.length()) : null;
        }
        boolean isCallOrText = request.is(Methods.INVITE) || request.is(Methods.MESSAGE);
        return isCallOrText && emergencyNumbers.contains(dialled(uri.user())) ? EMERGENCY : null;
    }

    static boolean isEmergency(String service) {
        return service.equals(EMERGENCY) || service.startsWith(EMERGENCY + '.');
    }

    /** The route of the service, or of the nearest more general one. */
    Uri routeOf(String service) {
        for (String name = service; !name.isEmpty(); name = name.substring(0, Math.max(0, name.lastIndexOf('.')))) {
            Uri route = routes.get(name);
            if (route != null) {
                return route;
            }
        }
        throw new Refusal(
                404,
                Cause.of("no-service-route", "No route is set for urn:service:" + service + ".")
                        .fixAt(Cause.Place.SETTING, PcscfSettings.SERVICE_ROUTES.key()));
    }

    /** Whether a route names a subscriber, who is then called like any other. */
    boolean isSubscriber(Uri route) {
        return !route.user().isEmpty() && route.host().equalsIgnoreCase(node.domain());
    }

    /** Sends a request to a service's server, which the settings name and which may therefore hang up. */
    void forward(Hop hop, SipRequest request, String service, Uri server, ResponseHandler handler) {
        hop.await(node.locator().locate(server), targets -> {
            targets.forEach(target -> node.peers().learnApplicationServer(target.address()));
            hop.forward(
                    request.withUri(Uri.parse("urn:" + PREFIX + service))
                            .push(HeaderNames.ROUTE, server.withParam("lr", null)),
                    handler);
        });
    }

    /**
     * Turns any failure but the caller's own CANCEL or a challenge into a 380, on which a handset tries another network
     * (TS 24.229 5.2.10.5).
     */
    SipResponse alternative(Hop hop, SipResponse response) {
        int status = response.status();
        if (status < 400 || status == 401 || status == 407 || status == 487) {
            return response;
        }
        hop.note("The emergency call failed with " + status + ", so the phone gets 380 and can try another network.");
        return hop.request()
                .response(380)
                .withLines(HeaderNames.WARNING, response.headers(HeaderNames.WARNING))
                .with(HeaderNames.P_ASSERTED_IDENTITY, node.uri(RoleName.PCSCF).bracketed())
                .withBody("application/3gpp-ims+xml", ALTERNATIVE_SERVICE.getBytes(UTF_8));
    }

    /** A user part without its parameters and visual separators. */
    private static String dialled(String user) {
        StringBuilder digits = new StringBuilder();
        for (int i = 0; i < user.length() && user.charAt(i) != ';'; i++) {
            if ("-.()".indexOf(user.charAt(i)) < 0) {
                digits.append(user.charAt(i));
            }
        }
        return digits.toString();
    }
}

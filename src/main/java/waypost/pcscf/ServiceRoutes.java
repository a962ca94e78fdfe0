package waypost.pcscf;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import waypost.config.Settings;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.pcscf.registration.Registration;
import waypost.proxy.Fork;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.NodeSettings;
import waypost.proxy.ResponseHandler;
import waypost.proxy.RoleName;
import waypost.routing.SilenceWatch;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/**
 * Sends a phone's request along its Service-Route. If that is an S-CSCF of our own network and it has died, the I-CSCF
 * picks another, which serves the user from the shared database (TS 23.380 4.4).
 */
final class ServiceRoutes {
    private static final Duration SILENCE_REMEMBERED = Duration.ofSeconds(30);

    private final Node node;
    private final HomeNetworks homes;
    private final Duration patience;
    private final Set<HostPort> silent = new HashSet<>();

    ServiceRoutes(Node node, HomeNetworks homes, Settings settings) {
        this.node = node;
        this.homes = homes;
        patience = settings.get(NodeSettings.FAILOVER_TIMEOUT);
    }

    void forward(Hop hop, SipRequest request, Registration registration, ResponseHandler handler) {
        if (registration.serviceRoute().isEmpty()) {
            homes.forward(hop, request, registration.home(), handler);
            return;
        }
        SipRequest routed = request.withValues(HeaderNames.ROUTE, registration.serviceRoute());
        Uri server = routed.nextHop();
        if (RoleName.of(server) != RoleName.SCSCF
                || node.isLocal(server)
                || !registration.home().equals(node.domain())) {
            hop.forward(routed, handler);
        } else if (silent.contains(server.hostPort())) {
            forwardToAnother(hop, request, server, handler);
        } else {
            SilenceWatch watch = new SilenceWatch(node, RoleName.PCSCF, server);
            Fork sent = hop.forward(routed, (response, fork) -> {
                if (watch.foundSilent(fork)) {
                    markSilent(server.hostPort());
                    forwardToAnother(hop, request, server, handler);
                } else {
                    handler.onResponse(response, fork);
                }
            });
            watch.start(sent, patience);
        }
    }

    /**
     * A phone may preload nothing, or any of the entries that its 200 gave it, with or without their parameters. Either
     * way the stored route is used (TS 24.229 5.2.6.3.3 step 2).
     *
     * @throws Refusal 403 for a route to anywhere else
     */
    void checkPreloaded(SipRequest request, Registration registration) {
        for (NameAddress entry : request.addresses(HeaderNames.ROUTE)) {
            Uri preloaded = entry.uri();
            if (!isThisProxy(preloaded)
                    && Stream.concat(registration.serviceRoute().stream(), registration.formerServiceRoute().stream())
                            .noneMatch(given ->
                                    RouteSets.leadAlike(NameAddress.parse(given).uri(), preloaded))) {
                throw new Refusal(
                        403,
                        Cause.of(
                                        "forged-route",
                                        "The phone's Route leads to " + preloaded.withParams(Params.NONE)
                                                + ", which is neither this P-CSCF's address nor the Service-Route that the"
                                                + " phone was given.")
                                .fixAt(Cause.Place.SETTING, NodeSettings.ADVERTISED_ADDRESS.key()));
            }
        }
    }

    private boolean isThisProxy(Uri route) {
        return node.isLocal(route) && (route.user().isEmpty() || RoleName.of(route) == RoleName.PCSCF);
    }

    private void markSilent(HostPort server) {
        if (silent.add(server)) {
            node.scheduler().after(SILENCE_REMEMBERED, () -> silent.remove(server));
        }
    }

    private void forwardToAnother(Hop hop, SipRequest request, Uri server, ResponseHandler handler) {
        hop.note("The S-CSCF at " + server.hostPort() + " does not answer, so the I-CSCF is asked for another.");
        Uri icscf = node.runs(RoleName.ICSCF)
                ? node.uri(RoleName.ICSCF)
                : Uri.sip(RoleName.ICSCF.user(), new HostPort(node.domain(), HostPort.NO_PORT))
                        .withParam("lr", null);
        Uri originating = icscf.withParam("orig", null);
        // By this the S-CSCF knows which registration the request is of.
        String registration = server.param("reg");
        hop.forward(
                request.push(
                        HeaderNames.ROUTE,
                        registration == null ? originating : originating.withParam("reg", registration)),
                handler);
    }
}

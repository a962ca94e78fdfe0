package waypost.pcscf;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import waypost.config.Settings;
import waypost.pcscf.registration.Registration;
import waypost.proxy.Fork;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.routing.SilenceWatch;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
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

    void forward(Hop hop, SipRequest request, Registration registration) {
        if (registration.serviceRoute().isEmpty()) {
            homes.forward(hop, request, registration.home(), (response, fork) -> hop.respond(response));
            return;
        }
        SipRequest routed = request.withValues(HeaderNames.ROUTE, registration.serviceRoute());
        Uri server = routed.nextHop();
        if (RoleName.of(server) != RoleName.SCSCF
                || node.isLocal(server)
                || !registration.home().equals(node.domain())) {
            hop.forward(routed);
        } else if (silent.contains(server.hostPort())) {
            forwardToAnother(hop, request, server);
        } else {
            SilenceWatch watch = new SilenceWatch(node, RoleName.PCSCF, server);
            Fork sent = hop.forward(routed, (response, fork) -> {
                if (watch.foundSilent(fork)) {
                    markSilent(server.hostPort());
                    forwardToAnother(hop, request, server);
                } else {
                    hop.respond(response);
                }
            });
            watch.start(sent, patience);
        }
    }

    private void markSilent(HostPort server) {
        if (silent.add(server)) {
            node.scheduler().after(SILENCE_REMEMBERED, () -> silent.remove(server));
        }
    }

    private void forwardToAnother(Hop hop, SipRequest request, Uri server) {
        hop.note("The S-CSCF at " + server.hostPort() + " does not answer, so the I-CSCF is asked for another.");
        Uri icscf = node.runs(RoleName.ICSCF)
                ? node.uri(RoleName.ICSCF)
                : Uri.sip(RoleName.ICSCF.user(), new HostPort(node.domain(), HostPort.NO_PORT))
                        .withParam("lr", null);
        hop.forward(request.push(HeaderNames.ROUTE, icscf.withParam("orig", null)));
    }
}

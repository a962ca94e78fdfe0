package waypost.icscf;

import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import waypost.hss.Location;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Fork;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.routing.SilenceWatch;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Sends a request to a user's S-CSCF, or to the next one if that is silent (TS 24.229 5.3.1.3). */
final class Handover {
    private final Node node;
    private final ServerPool pool;
    private final Duration patience;

    Handover(Node node, ServerPool pool, Duration patience) {
        this.node = node;
        this.pool = pool;
        this.patience = patience;
    }

    /** @param entry turns an S-CSCF's URI into the Route entry, which replaces any that the request had */
    void send(Hop hop, SipRequest request, Location location, UnaryOperator<Uri> entry) {
        var user = location.user().subscription();
        List<Uri> candidates = pool.candidates(user, location.server());
        if (candidates.isEmpty()) {
            List<Integer> needed = user.capabilities().mandatory();
            String why = needed.isEmpty() ? "none is listed" : "none has the capabilities " + needed;
            throw new Refusal(
                    request.is(Methods.REGISTER) ? 600 : 480,
                    Cause.of("no-capable-scscf", "No S-CSCF can serve " + user.privateId() + ": " + why + ".")
                            .fixAt(Cause.Place.SETTING, IcscfSettings.SERVERS.key()));
        }
        hop.note("The HSS \"" + location.hss() + "\" knows "
                + location.user().identity().id()
                + (location.server() == null ? ", who has no S-CSCF yet" : "") + ". The request goes to the S-CSCF at "
                + candidates.get(0).hostPort() + ".");
        tryFirst(hop, request, candidates, entry);
    }

    private void tryFirst(Hop hop, SipRequest request, List<Uri> candidates, UnaryOperator<Uri> entry) {
        Uri server = candidates.get(0);
        boolean hasOther = candidates.size() > 1;
        SipRequest routed = request.withAddresses(HeaderNames.ROUTE, List.of(NameAddress.of(entry.apply(server))));
        SilenceWatch watch = new SilenceWatch(node, RoleName.ICSCF, server);
        Fork sent = hop.forward(routed, (response, fork) -> {
            if (!hasOther || !watch.foundSilent(fork)) {
                hop.respond(response);
                return;
            }
            pool.markSilent(server);
            hop.note("The S-CSCF at " + server.hostPort() + " does not answer, so the one at "
                    + candidates.get(1).hostPort() + " is tried.");
            tryFirst(hop, request, candidates.subList(1, candidates.size()), entry);
        });
        if (hasOther) {
            watch.start(sent, patience);
        }
    }
}

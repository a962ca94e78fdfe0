package waypost.scscf.service;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.routing.Exit;
import waypost.routing.LocalNumbers;
import waypost.routing.NumberRouter;
import waypost.scscf.users.Directory;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Routes a request that its sender's services are done with: to our I-CSCF, by ENUM, or to another network. */
public final class Onward {
    private final Directory directory;
    private final NumberRouter numbers;
    private final Exit exit;
    private final Uri entry;

    public Onward(Node node, Directory directory, NumberRouter numbers, Exit exit) {
        this.directory = directory;
        this.numbers = numbers;
        this.exit = exit;
        this.entry = node.runs(RoleName.ICSCF)
                ? node.uri(RoleName.ICSCF)
                : Uri.sip(RoleName.ICSCF.user(), new HostPort(node.domain(), HostPort.NO_PORT))
                        .withParam("lr", null);
    }

    void route(Hop hop, SipRequest request) {
        PublicId id = directory.idOf(request.uri());
        PublicId number = directory.identities().asNumber(id);
        if (number == null || request.has(HeaderNames.ROUTE)) {
            byDomain(hop, request);
            return;
        }
        hop.await(directory.about(request).hss().profile(id), subscriber -> {
            if (subscriber.isPresent()) {
                toHome(hop, request);
            } else {
                CompletableFuture<NumberRouter.Routed> route = numbers.route(request, number.user())
                        .exceptionallyCompose(
                                failure -> CompletableFuture.failedFuture(explained(failure, request.uri())));
                hop.await(route, routed -> {
                    hop.note(routed.reason());
                    byDomain(hop, routed.request());
                });
            }
        });
    }

    /** The Route names the I-CSCF, so that no Request-URI can name another role. */
    void toHome(Hop hop, SipRequest request) {
        hop.forward(request.withAddresses(HeaderNames.ROUTE, List.of(NameAddress.of(entry))));
    }

    private Throwable explained(Throwable failure, Uri dialled) {
        return failure.getCause() instanceof Refusal refusal && refusal.status() == 404
                ? new Refusal(404, LocalNumbers.explained(refusal.failure(), dialled, directory.identities()))
                : failure;
    }

    /** An identity that the HSS holds is ours, whatever its host. While the HSS cannot say, the host decides. */
    private void byDomain(Hop hop, SipRequest request) {
        PublicId id = directory.idOf(request.uri());
        if (request.has(HeaderNames.ROUTE)) {
            leave(hop, request);
        } else if (directory.identities().isHome(id)) {
            toHome(hop, request);
        } else {
            hop.await(directory.hss().profile(id).exceptionally(failure -> Optional.empty()), held -> {
                if (held.isPresent()) {
                    toHome(hop, request);
                } else {
                    leave(hop, request);
                }
            });
        }
    }

    private void leave(Hop hop, SipRequest request) {
        hop.note("The request leaves this network, for " + request.nextHop().withParams(Params.NONE) + ".");
        hop.forward(exit.toOtherNetwork(request));
    }
}

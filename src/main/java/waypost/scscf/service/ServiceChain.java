package waypost.scscf.service;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.ifc.ApplicationServer;
import waypost.ifc.Criterion;
import waypost.ifc.Situation;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Fork;
import waypost.proxy.Hop;
import waypost.scscf.ScscfSettings;
import waypost.scscf.delivery.Delivery;
import waypost.scscf.users.AssertedIdentity;
import waypost.scscf.users.Directory;
import waypost.sip.HeaderNames;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** Takes a request through its served user's filter criteria, and then on to the callee or the callee's devices. */
final class ServiceChain {
    private final Directory directory;
    private final Profiles profiles;
    private final Onward onward;
    private final Delivery delivery;
    private final Visits visits;
    private final Duration patience;
    private final int mostVisits;

    ServiceChain(
            Directory directory,
            Profiles profiles,
            Onward onward,
            Delivery delivery,
            Visits visits,
            Settings settings) {
        this.directory = directory;
        this.profiles = profiles;
        this.onward = onward;
        this.delivery = delivery;
        this.visits = visits;
        this.patience = settings.get(ScscfSettings.SERVER_TIMEOUT);
        this.mostVisits = settings.get(ScscfSettings.MAX_SERVERS);
    }

    void proceed(Hop hop, SipRequest request, Progress progress) {
        List<Criterion> criteria = profiles.criteriaOf(progress.user().identity());
        Situation situation = new Situation(
                request, progress.sessionCase(), progress.registered(), null, () -> directory.aliasesOf(request.uri()));
        for (int i = progress.next(); i < criteria.size(); i++) {
            Criterion criterion = criteria.get(i);
            ApplicationServer server =
                    profiles.serverOf(criterion, progress.user().subscription(), situation);
            if (server == null) {
                hop.note("None of the user's call services applies, so their server is left out.");
                continue;
            }
            hop.note(criterion.explain(situation));
            if (criterion.matches(situation)) {
                visit(hop, request, progress.afterVisiting(i), server);
                return;
            }
        }
        String host = progress.user().subscription().applicationServer();
        if (progress.sessionCase().isOriginating()) {
            profiles.gatewayAnsweredBy(request)
                    .ifPresentOrElse(
                            gateway -> hop.forward(request.push(HeaderNames.ROUTE, gateway.withParam("lr", null))),
                            () -> onward.route(hop, request));
        } else if (host != null) {
            Uri server = Uri.parse(host).withParam("lr", null);
            hop.note(progress.id() + " is a public service identity, hosted at " + host + ".");
            hop.await(profiles.trust(server), known -> hop.forward(request.push(HeaderNames.ROUTE, server)));
        } else {
            delivery.deliver(hop, request, progress.user(), new Delivery.Observer() {
                @Override
                public void servedBy(String bindingId) {
                    progress.servedBy(bindingId);
                }

                @Override
                public SipResponse screened(SipResponse response) {
                    return AssertedIdentity.verified(response, progress.user().subscription(), directory);
                }
            });
        }
    }

    private void visit(Hop hop, SipRequest request, Progress progress, ApplicationServer server) {
        if (progress.visits() > mostVisits) {
            throw new Refusal(
                    483,
                    Cause.of(
                                    "too-many-application-servers",
                                    "The criteria of " + progress.id() + " send this request to more than " + mostVisits
                                            + " application servers.")
                            .fixAt(Cause.Place.SETTING, ScscfSettings.MAX_SERVERS.key()));
        }
        hop.await(profiles.trust(server.uri()), known -> {
            if (!hop.isOver()) {
                send(hop, request, progress, server);
            }
        });
    }

    private void send(Hop hop, SipRequest request, Progress progress, ApplicationServer server) {
        Visit visit = new Visit(progress, directory.idOf(request.uri()));
        String id = visits.open(visit);
        SipRequest outgoing = request.with(HeaderNames.P_SERVED_USER, progress.servedUser())
                .push(HeaderNames.ROUTE, visits.routeBack(id))
                .push(HeaderNames.ROUTE, server.uri().withParam("lr", null));
        Fork sent = hop.forward(outgoing, (response, fork) -> {
            if (response.isFinal()) {
                visits.close(id, response);
            }
            if (visit.isFailedBy(response, fork) && !hop.isOver()) {
                applyDefaultHandling(hop, request, progress, server, fork.failedLocally() ? null : response);
            } else {
                hop.respond(response);
            }
        });
        visit.watch(sent, patience);
    }

    /** @param failure the server's own, or null if it gave none */
    private void applyDefaultHandling(
            Hop hop, SipRequest request, Progress progress, ApplicationServer server, @Nullable SipResponse failure) {
        String what = "The application server " + server.uri().withParams(Params.NONE)
                + (failure == null ? " could not be reached" : " failed with " + failure.status());
        if (!server.required()) {
            hop.note(what + ", and its default handling is to go on without it.");
            proceed(hop, request, progress);
            return;
        }
        Cause cause = Cause.of("application-server-failed", what + ", and its default handling is to end the request.")
                .fixAt(Cause.Place.SUBSCRIBER, progress.user().subscription().privateId());
        Refusal refusal = new Refusal(failure == null ? 408 : failure.status(), cause);
        String retryAfter = failure == null ? null : failure.header(HeaderNames.RETRY_AFTER);
        throw retryAfter == null ? refusal : refusal.with(HeaderNames.RETRY_AFTER, retryAfter);
    }
}

package waypost.scscf.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.events.EventHeader;
import waypost.events.Notifier;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.keys.KeyRing;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.Origin;
import waypost.proxy.RoleName;
import waypost.scscf.ScscfSettings;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.RegistrationTable;
import waypost.scscf.delivery.Delivery;
import waypost.scscf.users.AssertedIdentity;
import waypost.scscf.users.Directory;
import waypost.scscf.users.HomeContext;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Decides whom an initial request is served for, by its Route entry and its origin (TS 24.229 5.4.3.1). */
public final class InitialRequests {
    /** What serving a request takes. */
    public record Parts(
            Directory directory,
            RegistrationTable table,
            Profiles profiles,
            Sessions sessions,
            Onward onward,
            Delivery delivery,
            Notifier regEvents) {}

    private final Parts parts;
    private final Directory directory;
    private final Visits visits;
    private final ServiceChain chain;
    private final int mostForks;

    public InitialRequests(Node node, Parts parts, Settings settings, KeyRing keys, Clock clock, MeterRegistry meters) {
        this.parts = parts;
        directory = parts.directory();
        visits = new Visits(node.uri(RoleName.SCSCF), keys.signer("isc"), clock);
        chain = new ServiceChain(directory, parts.profiles(), parts.onward(), parts.delivery(), visits, settings);
        mostForks = settings.get(ScscfSettings.MAX_FORKS);
        Gauge.builder("waypost.scscf.server.visits", visits, Visits::size).register(meters);
    }

    /** Whether the top Route holds the token of a request that is now at an application server. */
    public boolean isExpectedBack(SipRequest request) {
        return !request.isInDialog() && request.has(HeaderNames.ROUTE) && visits.find(request.nextHop()) != null;
    }

    public void onRequest(Hop hop) {
        Uri route = hop.route();
        if (route != null && Visits.isToken(route)) {
            resume(hop, visits.find(route));
        } else if (route != null && route.params().has("orig")) {
            originate(hop);
        } else if (hop.origin().kind() == Origin.Kind.NETWORK) {
            hop.await(directory.about(hop.request()).callee(hop.request().uri()), callee -> terminate(hop, callee));
        } else if (hop.origin().kind() == Origin.Kind.APPLICATION_SERVER) {
            SipRequest request = hop.request().without(HeaderNames.P_SERVED_USER);
            boolean isHosted = hop.origin().application() != null;
            parts.onward().route(hop, isHosted ? parts.sessions().joinForApplication(hop, request) : request);
        } else {
            parts.onward().toHome(hop, hop.request());
        }
    }

    private void originate(Hop hop) {
        SipRequest request = hop.request();
        NameAddress served = request.address(HeaderNames.P_SERVED_USER);
        NameAddress caller = served != null ? served : request.address(HeaderNames.P_ASSERTED_IDENTITY);
        if (caller == null || !hop.origin().isTrusted()) {
            throw new Refusal(
                    403,
                    "no-asserted-identity",
                    "An originating request needs an identity asserted by a trusted peer.");
        }
        // Only servers write P-Served-User: the P-CSCF and the border remove it.
        boolean isFromServer = served != null || hop.origin().kind() == Origin.Kind.APPLICATION_SERVER;
        hop.await(directory.about(request).caller(caller.uri()), user -> {
            List<Binding> contacts = parts.table().contactsOf(user.subscription());
            String sender = isFromServer ? null : Senders.bindingOf(hop, user, contacts);
            if (watchesRegistration(request) && directory.belongsTo(request.uri(), user.subscription())) {
                parts.regEvents().onSubscribe(hop);
                return;
            }
            SipRequest own = isFromServer ? request : fromPhone(hop, user.subscription());
            serve(
                    hop,
                    ChargingVector.originated(own.without(HeaderNames.P_VISITED_NETWORK_ID), directory.domain()),
                    Progress.originating(user, !contacts.isEmpty()),
                    sender);
        });
    }

    private SipRequest fromPhone(Hop hop, Subscription user) {
        SipRequest request = AssertedService.of(hop.request().without(HeaderNames.ROUTE));
        Uri target = HomeContext.applied(request.uri(), user, directory);
        if (!target.equals(request.uri())) {
            hop.note("The phone made the number's context from its own identity, so it is read as " + target + ".");
            request = request.withUri(target);
        }
        return AssertedIdentity.completed(AssertedIdentity.verified(request, user, directory), user);
    }

    private void terminate(Hop hop, UserProfile callee) {
        if (watchesRegistration(hop.request())) {
            parts.regEvents().onSubscribe(hop);
            return;
        }
        ChargingVector.terminate(hop, directory.domain());
        boolean registered = !parts.table().contactsOf(callee.subscription()).isEmpty();
        serve(hop, hop.request().without(HeaderNames.ROUTE), Progress.terminating(callee, registered), null);
    }

    private void resume(Hop hop, @Nullable Visit visit) {
        if (visit == null || hop.origin().isForeign()) {
            throw new Refusal(
                    403,
                    "unknown-service-token",
                    "The Route's token is not that of a request now at an application server: it is forged, or came back too late.");
        }
        if (visit.returned() > mostForks) {
            throw new Refusal(
                    403,
                    Cause.of(
                                    "too-many-forks",
                                    "An application server made more than " + mostForks + " requests out of one.")
                            .fixAt(Cause.Place.SETTING, ScscfSettings.MAX_FORKS.key()));
        }
        SipRequest request = hop.request();
        Progress progress = visit.progress();
        if (!progress.sessionCase().isOriginating() && isRetargeted(request.uri(), visit)) {
            hop.note(
                    "The application server diverted the request from " + progress.id() + " to " + request.uri() + ".");
            progress = progress.diverted();
        }
        serve(hop, request, progress, null);
    }

    private static boolean watchesRegistration(SipRequest request) {
        return request.is(Methods.SUBSCRIBE)
                && "reg".equals(EventHeader.of(request).name());
    }

    private boolean isRetargeted(Uri uri, Visit visit) {
        Subscription user = visit.progress().user().subscription();
        return !directory.idOf(uri).equals(visit.target()) && !directory.belongsTo(uri, user);
    }

    /** @param sender the id of the binding that the request comes straight from, or null */
    private void serve(Hop hop, SipRequest request, Progress progress, @Nullable String sender) {
        if (progress.visits() == 0) {
            hop.note("Serving " + progress.id() + ": " + progress.sessionCase().words() + ".");
        }
        Sessions.Pass pass = parts.sessions().join(hop, request.without(HeaderNames.P_SERVED_USER), progress, sender);
        chain.proceed(hop, pass.request(), progress.on(pass.leg()));
    }
}

package waypost.scscf.service;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.identity.PublicId;
import waypost.ifc.ApplicationServer;
import waypost.ifc.Criterion;
import waypost.ifc.RegistrationType;
import waypost.ifc.SessionCase;
import waypost.ifc.Situation;
import waypost.net.Cause;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.scscf.ScscfSettings;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.Bindings;
import waypost.scscf.binding.ContactEvent;
import waypost.scscf.binding.Registration;
import waypost.scscf.binding.Update;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.sip.Uri;

/** Tells application servers that a user has registered, or no longer is (TS 24.229 5.4.1.7). */
public final class ThirdPartyRegister {
    private static final List<String> COPIED = List.of(
            HeaderNames.P_VISITED_NETWORK_ID,
            HeaderNames.P_CHARGING_VECTOR,
            "P-Access-Network-Info",
            "Cellular-Network-Info");

    private record Occasion(
            Subscription user,
            PublicId id,
            long seconds,
            SipRequest request,
            @Nullable SipResponse response) {}

    private final Node node;
    private final Profiles profiles;
    private final Bindings bindings;
    private final Duration patience;
    private final NameAddress self;

    public ThirdPartyRegister(Node node, Profiles profiles, Bindings bindings, Settings settings) {
        this.node = node;
        this.profiles = profiles;
        this.bindings = bindings;
        this.patience = settings.get(ScscfSettings.SERVER_TIMEOUT);
        this.self = NameAddress.of(node.uri(RoleName.SCSCF).withoutParam("lr"));
    }

    /** After a phone's REGISTER. */
    public void registered(UserProfile user, Update update, SipRequest request, SipResponse response) {
        List<Binding> bound = Registration.ordinary(update.after().bindings());
        if (bound.isEmpty() && !update.endsRegistration()) {
            return;
        }
        RegistrationType type = bound.isEmpty()
                ? RegistrationType.REMOVAL
                : Registration.ordinary(update.before().liveAt(update.time())).isEmpty()
                        ? RegistrationType.INITIAL
                        : RegistrationType.REFRESH;
        long seconds = bound.stream()
                .mapToLong(binding -> binding.secondsLeft(update.time()))
                .max()
                .orElse(0);
        for (PublicIdentity identity : onePerProfile(user.subscription(), user.identity())) {
            evaluate(identity, type, new Occasion(user.subscription(), identity.id(), seconds, request, response));
        }
    }

    /** After an expiry, a removal by the network or the loss of a profile's last identity, which no REGISTER stands behind. */
    public void onUpdate(Update update) {
        Subscription user = update.before().user();
        if (update.endsRegistration()) {
            if (update.isLocal() && update.removal() != ContactEvent.UNREGISTERED) {
                onePerProfile(user, null).forEach(identity -> deregistered(identity, update));
            }
        } else if (update.changesUser() && bindings.owns(update.after())) {
            Subscription now = update.after().user();
            List<PublicIdentity> kept = onePerProfile(now, null);
            onePerProfile(user, null).stream()
                    .filter(identity -> !now.usableIds().contains(identity.id()) && !hasProfileOf(kept, identity))
                    .forEach(identity -> deregistered(identity, update));
        }
    }

    private void deregistered(PublicIdentity identity, Update update) {
        if (update.before().bindings().isEmpty()) {
            return;
        }
        NameAddress address = NameAddress.of(identity.id().uri());
        Uri registrar = Uri.sip("", new HostPort(node.domain(), HostPort.NO_PORT));
        String callId = update.before().bindings().get(0).callId();
        SipRequest implied = SipRequest.of(Methods.REGISTER, registrar, address, address, callId, 1)
                .with(HeaderNames.EXPIRES, "0");
        evaluate(
                identity,
                RegistrationType.REMOVAL,
                new Occasion(update.before().user(), identity.id(), 0, implied, null));
    }

    /** An identity that is not barred for each service profile of the set: the registered one, or else the first. */
    private static List<PublicIdentity> onePerProfile(Subscription user, @Nullable PublicIdentity registered) {
        List<PublicIdentity> chosen = new ArrayList<>(1);
        if (registered != null && !registered.barred()) {
            chosen.add(registered);
        }
        for (PublicIdentity identity : user.identities()) {
            if (!identity.barred() && !hasProfileOf(chosen, identity)) {
                chosen.add(identity);
            }
        }
        return chosen;
    }

    private static boolean hasProfileOf(List<PublicIdentity> identities, PublicIdentity other) {
        return identities.stream().anyMatch(each -> Objects.equals(each.criteria(), other.criteria()));
    }

    private void evaluate(PublicIdentity identity, RegistrationType type, Occasion occasion) {
        if (!profiles.mayMatchRegister(identity)) {
            return;
        }
        Situation situation = new Situation(occasion.request(), SessionCase.ORIGINATING, true, type, List::of);
        for (Criterion criterion : profiles.criteriaOf(identity)) {
            note(occasion, criterion.explain(situation));
            if (criterion.matches(situation)) {
                send(criterion.server(), occasion);
            }
        }
    }

    private void send(ApplicationServer server, Occasion occasion) {
        SipRequest bare = SipRequest.of(
                        Methods.REGISTER,
                        server.uri().withoutParam("lr"),
                        self.withParam("tag", Tokens.tag()),
                        NameAddress.of(occasion.id().uri()),
                        Tokens.callId(),
                        1)
                .append(HeaderNames.CONTACT, self.toString())
                .append(HeaderNames.EXPIRES, Long.toString(occasion.seconds()));
        for (String name : COPIED) {
            bare = bare.withLines(name, occasion.request().headers(name));
        }
        SipRequest notice = RegisterBody.attach(bare, server, occasion.request(), occasion.response());
        node.originate(
                RoleName.SCSCF,
                notice,
                response -> {},
                hop -> hop.await(
                        profiles.trust(server.uri()),
                        known -> hop.forward(notice, (response, fork) -> {
                                    hop.respond(response);
                                    if (fork.failedLocally()
                                            || response.status() == 408
                                            || response.status() / 100 == 5) {
                                        onFailure(server, occasion);
                                    }
                                })
                                .giveUpAfter(patience)));
    }

    private void onFailure(ApplicationServer server, Occasion occasion) {
        if (server.required() && occasion.seconds() > 0) {
            Cause cause = Cause.of(
                            "application-server-failed",
                            "The application server " + server.uri() + " failed to take the registration of "
                                    + occasion.id() + ", and its default handling is to end it.")
                    .fixAt(Cause.Place.SUBSCRIBER, occasion.user().privateId());
            node.trace().failure(occasion.request().callId(), node.lane(RoleName.SCSCF), 408, cause);
            // If this write fails, the phone's next REGISTER meets the same server.
            var unused = bindings.remove(occasion.user(), ContactEvent.DEACTIVATED, binding -> true);
        }
    }

    private void note(Occasion occasion, String sentence) {
        node.trace().decision(occasion.request().callId(), node.lane(RoleName.SCSCF), sentence);
    }
}

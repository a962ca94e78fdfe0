package waypost.pcscf;

import java.time.Clock;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import waypost.dialog.SubscriptionStates;
import waypost.identity.Identities;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipText;
import waypost.sip.Uri;

/**
 * Subscribes to the reg event of each registration whose S-CSCF is on another node, to hear when the network ends it
 * (TS 24.229 5.2.3 and 5.2.5.2). Subscriptions are not stored: after a restart they are made anew, a few at a time.
 */
final class RegWatcher implements Registry.Listener {
    static final Duration SWEEP_PERIOD = Duration.ofMillis(100);

    private static final long ASKED_SECONDS = 600_000;
    private static final long LINGER = 32_000;
    private static final long RETRY = 60_000;
    private static final int MOST_PER_SWEEP = 20;

    private final Node node;
    private final Registry registry;
    private final Paths paths;
    private final HomeNetworks homes;
    private final Clock clock;
    private final Identities identities;
    private final Map<String, RegSubscription> byRegistration = new HashMap<>();
    private final Map<String, RegSubscription> byCallId = new HashMap<>();
    private final TreeSet<RegSubscription> byDue =
            new TreeSet<>(Comparator.comparingLong(RegSubscription::dueAt).thenComparing(RegSubscription::callId));

    RegWatcher(Node node, HomeNetworks homes, Registry registry, Paths paths, Identities identities, Clock clock) {
        this.identities = identities;
        this.node = node;
        this.registry = registry;
        this.paths = paths;
        this.homes = homes;
        this.clock = clock;
        registry.all().stream().filter(this::isWatched).forEach(stored -> schedule(add(stored), 0));
    }

    int size() {
        return byCallId.size();
    }

    @Override
    public void onRegistered(Registration registration, @Nullable Registration replaced) {
        RegSubscription known = byRegistration.get(registration.id());
        if ((known == null || known.isEnding()) && isWatched(registration)) {
            subscribe(add(registration), ASKED_SECONDS);
        }
    }

    /** The notifier ends the subscription with the user's last contact, so there is time for that first. */
    @Override
    public void onEnded(Registration registration, String why) {
        RegSubscription subscription = byRegistration.get(registration.id());
        if (subscription != null) {
            schedule(subscription, LINGER);
        }
    }

    /** Answers a NOTIFY of one of these subscriptions, and says whether the request was one. */
    boolean takes(Hop hop) {
        SipRequest request = hop.request();
        RegSubscription subscription = request.is(Methods.NOTIFY) ? byCallId.get(request.callId()) : null;
        if (subscription == null || !subscription.isFor(request)) {
            return false;
        }
        subscription.learn(request);
        Registration registration = registry.get(subscription.registrationId());
        if (registration != null && request.hasBody() && !subscription.isEnding()) {
            RegInfo document = new RegInfo(request.body());
            registry.replaceIdentities(registration.id(), document.identitiesOf(registration, identities));
            for (String contact : document.terminatedAmong(registration.contacts())) {
                hop.note("The home network ended the registration of " + contact + ".");
                registry.dropContact(subscription.registrationId(), contact);
            }
        }
        if (SubscriptionStates.isTerminated(request)) {
            startOver(subscription);
        }
        hop.respond(request.response(200));
        return true;
    }

    void sweep() {
        long now = clock.millis();
        for (int i = 0; i < MOST_PER_SWEEP && !byDue.isEmpty() && byDue.first().dueAt() <= now; i++) {
            RegSubscription due = byDue.first();
            boolean isWanted = registry.get(due.registrationId()) != null;
            if (due.isEnding() || (!isWanted && !due.isEstablished())) {
                drop(due);
            } else {
                subscribe(due, isWanted ? ASKED_SECONDS : 0);
            }
        }
    }

    /** An emergency registration is not watched (TS 24.229 5.2.3): it only expires. */
    private boolean isWatched(Registration registration) {
        if (registration.isEmergency()) {
            return false;
        }
        for (String value : registration.serviceRoute()) {
            Uri entry = NameAddress.parse(value).uri();
            if (node.isLocal(entry) && RoleName.of(entry) == RoleName.SCSCF) {
                return false;
            }
        }
        return true;
    }

    private RegSubscription add(Registration registration) {
        RegSubscription subscription = new RegSubscription(registration, paths.entry(registration.id()));
        byRegistration.put(registration.id(), subscription);
        byCallId.put(subscription.callId(), subscription);
        return subscription;
    }

    private void subscribe(RegSubscription subscription, long seconds) {
        schedule(subscription, 2 * LINGER);
        SipRequest request =
                subscription.subscribe(seconds, node.uri(RoleName.PCSCF).withoutParam("lr"));
        node.originate(RoleName.PCSCF, request, response -> onResponse(subscription, response), hop -> {
            if (request.isInDialog()) {
                hop.forward(request);
            } else {
                homes.forward(hop, request, subscription.home(), (response, fork) -> hop.respond(response));
            }
        });
    }

    private void onResponse(RegSubscription subscription, SipResponse response) {
        if (!byCallId.containsKey(subscription.callId()) || subscription.isEnding()) {
            return;
        }
        int status = response.status();
        if (response.isSuccess()) {
            subscription.learn(response);
            String granted = response.header(HeaderNames.EXPIRES);
            long millis = 1000 * (granted == null ? ASKED_SECONDS : SipText.number(granted, HeaderNames.EXPIRES));
            boolean isWanted = registry.get(subscription.registrationId()) != null;
            schedule(subscription, isWanted ? Math.max(millis / 2, 1000) : LINGER);
        } else if (status == 408 || status == 481 || status >= 500) {
            startOver(subscription);
        } else {
            // The home network does not allow it. The phone's next REGISTER asks again.
            drop(subscription);
        }
    }

    private void startOver(RegSubscription ended) {
        drop(ended);
        Registration registration = registry.get(ended.registrationId());
        if (registration != null && !byRegistration.containsKey(registration.id())) {
            schedule(add(registration), RETRY);
        }
    }

    private void schedule(RegSubscription subscription, long delay) {
        byDue.remove(subscription);
        subscription.fallDueAt(clock.millis() + delay);
        byDue.add(subscription);
    }

    private void drop(RegSubscription subscription) {
        byDue.remove(subscription);
        byCallId.remove(subscription.callId());
        byRegistration.remove(subscription.registrationId(), subscription);
    }
}

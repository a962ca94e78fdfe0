package waypost.events;

import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.storage.Cluster;
import waypost.storage.Database;

/** Answers a role's SUBSCRIBEs (RFC 6665 4.2.1). What it acknowledges is stored first. Use it on the SIP thread. */
public final class Notifier {
    private static final int TAG_BYTES = 12;

    private final Endpoint endpoint;
    private final SubscriptionStore store;
    private final NotifierLimits limits;
    private final Map<String, EventPackage> packages = new LinkedHashMap<>();
    private final SubscriptionTable table = new SubscriptionTable();
    private final Lifecycle lifecycle;

    public Notifier(Node node, RoleName role, Database database, Cluster cluster, Clock clock, NotifierLimits limits) {
        this(
                new Endpoint(node, role, clock),
                new StoredSubscriptions(database, cluster, node.scheduler(), role),
                limits);
    }

    Notifier(Endpoint endpoint, SubscriptionStore store, NotifierLimits limits) {
        this.endpoint = endpoint;
        this.store = store;
        this.limits = limits;
        this.lifecycle = new Lifecycle(endpoint, store, packages, table, limits.spacing());
    }

    /** Serves these packages, and takes up their stored subscriptions. Call it once, before the node serves. */
    public void start(List<EventPackage> served) {
        served.forEach(eventPackage -> packages.put(eventPackage.name(), eventPackage));
        lifecycle.start();
    }

    /** Handles any SUBSCRIBE: new, refreshing or ending. */
    public void onSubscribe(Hop hop) {
        SipRequest request = hop.request();
        EventHeader event = EventHeader.of(request);
        EventPackage eventPackage = packages.get(event.name());
        if (eventPackage == null) {
            throw event.unknown(packages.keySet());
        }
        long seconds = limits.expiry().grant(request, eventPackage.defaultExpiry());
        if (request.isInDialog()) {
            findAndRefresh(hop, seconds);
        } else {
            requireAccept(request, eventPackage.mediaType());
            Dialog dialog = Dialog.of(request, Tokens.hex(TAG_BYTES));
            hop.await(eventPackage.admit(hop), terms -> accept(hop, eventPackage, terms, dialog, seconds));
        }
    }

    /** The subscriptions that this node holds to a resource, in a list that ending them does not change. */
    public List<Subscription> subscriptionsTo(String packageName, String resource) {
        return table.to(packageName, resource).stream()
                .filter(each -> each.feed() != null)
                .toList();
    }

    /** The same for one subscriber. */
    public List<Subscription> subscriptionsOf(String subscriber) {
        return table.of(subscriber).stream().filter(each -> each.feed() != null).toList();
    }

    public int size() {
        return table.size();
    }

    private static void requireAccept(SipRequest request, String mediaType) {
        if (!request.has(HeaderNames.ACCEPT)) {
            return;
        }
        for (String range : request.values(HeaderNames.ACCEPT)) {
            int semicolon = range.indexOf(';');
            String type = (semicolon < 0 ? range : range.substring(0, semicolon)).trim();
            if (type.equalsIgnoreCase(mediaType) || "*/*".equals(type) || "application/*".equalsIgnoreCase(type)) {
                return;
            }
        }
        throw new Refusal(406, "not-acceptable", "The SUBSCRIBE's Accept header lacks " + mediaType + ".")
                .with(HeaderNames.ACCEPT, mediaType);
    }

    private void accept(Hop hop, EventPackage eventPackage, Terms terms, Dialog dialog, long seconds) {
        Instant now = endpoint.clock().instant();
        String id = Objects.requireNonNull(dialog.local().param("tag"));
        Saved saved = new Saved(id, terms, dialog, now, now.plusSeconds(seconds), 0, endpoint.address());
        Subscription subscription = new Subscription(lifecycle, eventPackage, saved, 0);
        Consumer<Boolean> confirm = stored -> {
            hop.respond(confirmation(hop, saved, seconds));
            lifecycle.open(subscription);
        };
        if (subscription.isFetch()) {
            confirm.accept(true);
            return;
        }
        requireRoom(eventPackage, terms);
        // It counts against the limits while it is being stored, or a burst would pass them.
        table.add(subscription);
        CompletableFuture<Boolean> insertion = store.insert(saved);
        endpoint.whenDone(insertion, stored -> {}, () -> lifecycle.release(subscription));
        hop.await(insertion, confirm);
    }

    private void requireRoom(EventPackage eventPackage, Terms terms) {
        if (table.of(terms.subscriber()).size() >= limits.perSubscriber()) {
            throw new Refusal(
                    403,
                    "too-many-subscriptions",
                    terms.subscriber() + " already holds " + limits.perSubscriber()
                            + " subscriptions, which is the limit.");
        }
        requireMemory(terms);
        int most = eventPackage.mostSubscriptions(terms, limits.perResource());
        if (table.to(eventPackage.name(), terms.resource()).size() >= most) {
            throw new Refusal(
                    403,
                    "too-many-watchers",
                    "There are already " + most + " subscriptions to " + terms.resource() + ", which is the limit.");
        }
    }

    private void requireMemory(Terms terms) {
        if (!table.hasMemoryFor(terms.subscriber())) {
            throw new Refusal(
                            503,
                            "no-memory-for-subscriptions",
                            "Subscriptions fill their share of the heap. If they are genuine, raise -Xmx in JAVA_OPTS.")
                    .with(HeaderNames.RETRY_AFTER, "30");
        }
    }

    private void findAndRefresh(Hop hop, long seconds) {
        String id = hop.request().toTag();
        if (table.get(id) != null) {
            refresh(hop, seconds);
            return;
        }
        hop.await(store.claim(hop.request()), claimed -> {
            claimed.ifPresent(saved -> lifecycle.adopted(List.of(saved)));
            refresh(hop, seconds);
        });
    }

    private void refresh(Hop hop, long seconds) {
        Subscription subscription = table.get(hop.request().toTag());
        if (subscription == null || !subscription.saved().dialog().holds(hop.request())) {
            throw unknownSubscription();
        }
        Dialog dialog = subscription.saved().dialog().refreshedBy(hop.request());
        Saved changed = subscription
                .saved()
                .refreshed(dialog, endpoint.clock().instant().plusSeconds(seconds));
        if (seconds > 0 && changed.footprint() > subscription.saved().footprint()) {
            requireMemory(subscription.terms());
        }
        hop.await(seconds == 0 ? store.remove(changed.id()) : store.refresh(changed), owned -> {
            if (subscription.isOver()) {
                throw unknownSubscription();
            }
            if (!owned) {
                lifecycle.release(subscription);
                findAndRefresh(hop, seconds);
                return;
            }
            hop.respond(confirmation(hop, changed, seconds));
            if (seconds == 0) {
                table.update(subscription, changed);
                lifecycle.unsubscribed(subscription);
            } else {
                lifecycle.refreshed(subscription, changed);
            }
        });
    }

    private SipResponse confirmation(Hop hop, Saved saved, long seconds) {
        SipResponse ok = hop.request()
                .response(200)
                .withAddresses(HeaderNames.TO, List.of(saved.dialog().local()));
        return endpoint.signed(ok, saved.terms()).append(HeaderNames.EXPIRES, Long.toString(seconds));
    }

    private static Refusal unknownSubscription() {
        return new Refusal(481, "no-such-subscription", "The subscription has ended, or never was: subscribe again.");
    }
}

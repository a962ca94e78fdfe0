package waypost.events;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import waypost.events.Outbox.Farewell;

/** Opens, takes up, expires and ends subscriptions. */
final class Lifecycle implements SubscriptionStore.Listener {
    private static final Duration TICK = Duration.ofMillis(250);
    /** Paces the NOTIFYs of a restart, a takeover or a mass expiry at a thousand a second. */
    private static final int MOST_PER_TICK = 250;

    private static final Duration RETRY = Duration.ofSeconds(2);

    private final Endpoint endpoint;
    private final SubscriptionStore store;
    private final Map<String, EventPackage> packages;
    private final SubscriptionTable table;
    private final Courier courier;
    private final Set<Subscription> unopened = new LinkedHashSet<>();
    private final Set<String> beingRemoved = new HashSet<>();

    Lifecycle(
            Endpoint endpoint,
            SubscriptionStore store,
            Map<String, EventPackage> packages,
            SubscriptionTable table,
            Duration spacing) {
        this.endpoint = endpoint;
        this.store = store;
        this.packages = packages;
        this.table = table;
        this.courier = new Courier(endpoint, store, spacing, this);
    }

    void start() {
        store.start(this);
        endpoint.scheduler().every(TICK, this::tick);
    }

    @Override
    public void adopted(List<Saved> subscriptions) {
        for (Saved saved : subscriptions) {
            EventPackage eventPackage = packages.get(saved.dialog().event().name());
            Subscription stale = table.get(saved.id());
            if (stale != null) {
                release(stale);
            }
            if (eventPackage != null && !beingRemoved.contains(saved.id())) {
                Saved here = saved.refreshed(endpoint.rerouted(saved), saved.expiresAt());
                Subscription subscription = new Subscription(this, eventPackage, here, saved.reserved());
                table.add(subscription);
                unopened.add(subscription);
            }
        }
    }

    @Override
    public void lost(String id) {
        Subscription subscription = table.get(id);
        if (subscription != null) {
            releaseUnlessOwned(List.of(subscription));
        }
    }

    @Override
    public void mayHaveLostAny() {
        releaseUnlessOwned(table.all());
    }

    private void releaseUnlessOwned(List<Subscription> held) {
        // One with no feed may not be in the database yet; if it is another's, its first write says so.
        List<Subscription> doubted = held.stream()
                .filter(each -> each.feed() != null || unopened.contains(each))
                .toList();
        endpoint.whenDone(
                store.notOwned(doubted.stream().map(Subscription::id).collect(Collectors.toSet())),
                gone -> doubted.stream()
                        .filter(each -> gone.contains(each.id()))
                        .forEach(this::release),
                () -> endpoint.scheduler().after(RETRY, () -> releaseUnlessOwned(doubted)));
    }

    /** Asks the package for a feed, and sends the first NOTIFY. */
    void open(Subscription subscription) {
        unopened.remove(subscription);
        CompletableFuture<Feed> opening =
                CompletableFuture.completedFuture(subscription).thenCompose(subscription.eventPackage()::open);
        endpoint.whenDone(opening, feed -> opened(subscription, feed), () -> {
            if (subscription.isFetch()) {
                end(subscription, EndReason.TIMEOUT);
            }
            endpoint.scheduler().after(RETRY, () -> {
                if (!subscription.isOver()) {
                    unopened.add(subscription);
                }
            });
        });
    }

    private void opened(Subscription subscription, Feed feed) {
        if (subscription.isOver()) {
            feed.ended(EndReason.TIMEOUT);
            return;
        }
        subscription.feedFrom(feed);
        if (subscription.isFetch() || hasExpired(subscription)) {
            end(subscription, EndReason.TIMEOUT);
        } else {
            endpoint.note(
                    subscription,
                    "The subscription of " + subscription.terms().subscriber() + " to "
                            + subscription.terms().resource() + (feed.isPending() ? " is pending." : " is active."));
            courier.sendFull(subscription);
        }
    }

    void refreshed(Subscription subscription, Saved changed) {
        table.update(subscription, changed);
        if (unopened.contains(subscription)) {
            open(subscription);
        } else {
            courier.sendFull(subscription);
        }
    }

    void changed(Subscription subscription) {
        courier.sendChange(subscription);
    }

    /** The row goes first, and only the node that removed it says so: that is why an expiry fires once. */
    void end(Subscription subscription, EndReason reason) {
        if (subscription.isOver()) {
            return;
        }
        Farewell farewell = close(subscription, reason);
        if (subscription.isFetch()) {
            courier.sendLast(subscription, farewell);
            return;
        }
        remove(subscription.id(), owned -> {
            if (owned) {
                endpoint.note(subscription, "The subscription has ended: " + reason.token() + ".");
                courier.sendLast(subscription, farewell);
            }
        });
    }

    /** Ends a subscription whose row is already gone. */
    void unsubscribed(Subscription subscription) {
        if (!subscription.isOver()) {
            courier.sendLast(subscription, close(subscription, EndReason.TIMEOUT));
        }
    }

    /** Ends a subscription whose subscriber cannot be told. */
    void drop(Subscription subscription) {
        if (!subscription.isOver()) {
            forget(subscription).ifPresent(feed -> feed.ended(EndReason.TIMEOUT));
            remove(subscription.id(), owned -> {});
        }
    }

    /** Lets go of a subscription that is not, or no longer, this node's. */
    void release(Subscription subscription) {
        if (!subscription.isOver()) {
            forget(subscription).ifPresent(Feed::moved);
        }
    }

    private Farewell close(Subscription subscription, EndReason reason) {
        Optional<Feed> feed = forget(subscription);
        Content last = feed.map(open -> open.next(subscription.outbox().nextVersion, true))
                .orElse(null);
        feed.ifPresent(open -> open.ended(reason));
        return new Farewell(reason, last);
    }

    private Optional<Feed> forget(Subscription subscription) {
        subscription.markOver();
        table.remove(subscription);
        unopened.remove(subscription);
        return Optional.ofNullable(subscription.feed());
    }

    /** While the database is down the subscription counts as ours, and its row is removed later. */
    private void remove(String id, Consumer<Boolean> then) {
        beingRemoved.add(id);
        endpoint.whenDone(
                store.remove(id),
                owned -> {
                    beingRemoved.remove(id);
                    then.accept(owned);
                },
                () -> {
                    endpoint.scheduler().after(RETRY, () -> remove(id, owned -> {}));
                    then.accept(true);
                });
    }

    private boolean hasExpired(Subscription subscription) {
        return !subscription.saved().expiresAt().isAfter(endpoint.clock().instant());
    }

    private void tick() {
        unopened.stream().limit(MOST_PER_TICK).toList().forEach(this::open);
        for (Subscription expired : table.expiredAt(endpoint.clock().instant(), MOST_PER_TICK)) {
            // One that is still being opened ends when it is open, so that its package hears of it.
            if (expired.feed() != null) {
                end(expired, EndReason.TIMEOUT);
            }
        }
    }
}

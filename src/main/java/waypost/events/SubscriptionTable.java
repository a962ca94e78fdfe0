package waypost.events;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import waypost.net.MemoryBudget;

/** The subscriptions that this node holds, by dialog, resource, subscriber and expiry. */
final class SubscriptionTable {
    private record Topic(String packageName, String resource) {
        static Topic of(Subscription subscription) {
            return new Topic(
                    subscription.eventPackage().name(), subscription.terms().resource());
        }
    }

    private final Map<String, Subscription> byId = new HashMap<>();
    private final Map<Topic, Set<Subscription>> byTopic = new HashMap<>();
    private final Map<String, Set<Subscription>> bySubscriber = new HashMap<>();
    private final MemoryBudget<String> memory = new MemoryBudget<>(MemoryBudget.partOfHeap(4));
    private final TreeSet<Subscription> byExpiry = new TreeSet<>(
            Comparator.comparing((Subscription each) -> each.saved().expiresAt())
                    .thenComparing(Subscription::id));

    void add(Subscription subscription) {
        byId.put(subscription.id(), subscription);
        byTopic.computeIfAbsent(Topic.of(subscription), topic -> new LinkedHashSet<>(2))
                .add(subscription);
        bySubscriber
                .computeIfAbsent(subscription.terms().subscriber(), name -> new HashSet<>(2))
                .add(subscription);
        memory.charge(subscription.terms().subscriber(), subscription.saved().footprint());
        byExpiry.add(subscription);
    }

    void remove(Subscription subscription) {
        if (byId.remove(subscription.id(), subscription)) {
            byTopic.computeIfPresent(
                    Topic.of(subscription), (topic, all) -> all.remove(subscription) && all.isEmpty() ? null : all);
            bySubscriber.computeIfPresent(
                    subscription.terms().subscriber(),
                    (name, all) -> all.remove(subscription) && all.isEmpty() ? null : all);
            memory.release(
                    subscription.terms().subscriber(), subscription.saved().footprint());
            byExpiry.remove(subscription);
        }
    }

    void update(Subscription subscription, Saved changed) {
        byExpiry.remove(subscription);
        if (subscription.equals(byId.get(subscription.id()))) {
            memory.charge(
                    subscription.terms().subscriber(),
                    changed.footprint() - subscription.saved().footprint());
        }
        subscription.update(changed);
        byExpiry.add(subscription);
    }

    @Nullable
    Subscription get(String id) {
        return byId.get(id);
    }

    Set<Subscription> to(String packageName, String resource) {
        return byTopic.getOrDefault(new Topic(packageName, resource), Set.of());
    }

    boolean hasMemoryFor(String subscriber) {
        return memory.hasRoomFor(subscriber);
    }

    Set<Subscription> of(String subscriber) {
        return bySubscriber.getOrDefault(subscriber, Set.of());
    }

    List<Subscription> all() {
        return List.copyOf(byId.values());
    }

    List<Subscription> expiredAt(Instant now, int most) {
        return byExpiry.stream()
                .takeWhile(each -> !each.saved().expiresAt().isAfter(now))
                .limit(most)
                .toList();
    }

    int size() {
        return byId.size();
    }
}

package waypost.presence.state;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.presence.rules.Handling;
import waypost.presence.state.Watcher.Event;
import waypost.presence.state.Watcher.Status;
import waypost.presence.users.Requester;

/** The watchers of one user on all nodes, and those that wait for a decision (RFC 3857 4.7.1). */
public final class Roster {
    private static final int MOST_WAITING = 100;

    private final Policy policy;
    private final Runnable onUnsaved;
    private final Map<String, Watcher> watchers = new LinkedHashMap<>();
    private final Map<String, Watcher> unsaved = new LinkedHashMap<>();
    private final Set<Consumer<Watcher>> listeners = new LinkedHashSet<>();

    Roster(Policy policy, Runnable onUnsaved) {
        this.policy = policy;
        this.onUnsaved = onUnsaved;
    }

    public List<Watcher> all() {
        return List.copyOf(watchers.values());
    }

    /** Tells of each change, until {@link #ignore} is called with the same listener. */
    public void listen(Consumer<Watcher> listener) {
        listeners.add(listener);
    }

    public void ignore(Consumer<Watcher> listener) {
        listeners.remove(listener);
    }

    boolean isInUse() {
        return !listeners.isEmpty() || hasUnsaved();
    }

    boolean hasUnsaved() {
        return !unsaved.isEmpty();
    }

    @Nullable
    Watcher get(String id) {
        return watchers.get(id);
    }

    /** Records a change that this node has made. */
    void put(Watcher watcher) {
        boolean isNews = !watchers.containsKey(watcher.id()) || watcher.status() == Status.WAITING;
        if (isNews && watcher.status() != Status.TERMINATED) {
            // A watcher needs one place in the queue, however often it asks.
            waiting().filter(old -> old.who().isSameAs(watcher.who())).toList().forEach(old -> end(old, Event.GIVEUP));
        }
        if (watcher.status() == Status.WAITING && waiting().count() >= MOST_WAITING) {
            waiting().findFirst().ifPresent(oldest -> end(oldest, Event.GIVEUP));
        }
        unsaved.put(watcher.id(), watcher);
        announce(watcher);
        onUnsaved.run();
    }

    List<String> waitingIds() {
        return waiting().map(Watcher::id).toList();
    }

    /** Ends a watcher that is waiting, if the rules now decide it or it has waited too long. */
    void settleWaiting(String id, Function<Requester, Handling> rules) {
        Watcher watcher = watchers.get(id);
        if (watcher == null || watcher.status() != Status.WAITING) {
            return;
        }
        Handling handling = rules.apply(watcher.who());
        if (handling != Handling.CONFIRM) {
            end(watcher, handling == Handling.BLOCK ? Event.REJECTED : Event.APPROVED);
        } else if (!giveUpTime(watcher).isAfter(policy.clock().instant())) {
            end(watcher, Event.GIVEUP);
        }
    }

    Optional<Instant> nextGiveUp(Predicate<String> isHere) {
        return watchers.values().stream()
                .filter(each ->
                        each.status() == Status.WAITING || (each.status() == Status.PENDING && isHere.test(each.id())))
                .map(this::giveUpTime)
                .min(Comparator.naturalOrder());
    }

    Instant giveUpTime(Watcher watcher) {
        return watcher.changedAt().plus(policy.patience());
    }

    /** Takes in what other nodes have stored. This node knows best about its own watchers. */
    void merge(List<Watcher> stored, Predicate<String> isHere) {
        Predicate<String> isTheirs = id -> !isHere.test(id) && !unsaved.containsKey(id);
        Map<String, Watcher> missing = new HashMap<>(watchers);
        for (Watcher watcher : stored) {
            Watcher known = missing.remove(watcher.id());
            boolean differs =
                    known == null ? watcher.status() != Status.TERMINATED : known.status() != watcher.status();
            if (differs && isTheirs.test(watcher.id())) {
                announce(watcher);
            }
        }
        missing.values().stream()
                .filter(watcher -> isTheirs.test(watcher.id()))
                .forEach(watcher -> announce(watcher.to(
                        Status.TERMINATED, Event.TIMEOUT, policy.clock().instant())));
    }

    List<Watcher> unsaved() {
        return List.copyOf(unsaved.values());
    }

    void saved(List<Watcher> stored) {
        stored.forEach(watcher -> unsaved.remove(watcher.id(), watcher));
    }

    private void end(Watcher watcher, Event cause) {
        put(watcher.to(Status.TERMINATED, cause, policy.clock().instant()));
    }

    private void announce(Watcher watcher) {
        if (watcher.status() == Status.TERMINATED) {
            watchers.remove(watcher.id());
        } else {
            watchers.put(watcher.id(), watcher);
        }
        List.copyOf(listeners).forEach(listener -> listener.accept(watcher));
    }

    private Stream<Watcher> waiting() {
        return watchers.values().stream().filter(watcher -> watcher.status() == Status.WAITING);
    }
}

package waypost.scscf.binding;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.events.Futures;
import waypost.hss.Hss;
import waypost.hss.Subscription;
import waypost.net.Scheduler;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.storage.Cluster;
import waypost.storage.Database;

/** Changes registrations: first the database, then the table, and then it tells the listeners. Use it on the SIP thread. */
public final class Bindings {
    private static final Logger LOG = LoggerFactory.getLogger(Bindings.class);

    private final RegistrationTable table;
    private final RegistrationStore store;
    private final Hss hss;
    private final Scheduler scheduler;
    private final Clock clock;
    private final String self;
    private final String serverName;
    private final Turns turns = new Turns();
    private final List<Consumer<Update>> listeners = new ArrayList<>();

    public Bindings(Node node, Database database, Cluster cluster, Hss hss, Clock clock) {
        this.table = new RegistrationTable(cluster::owns, clock);
        this.store = new RegistrationStore(database);
        this.hss = hss;
        this.scheduler = node.scheduler();
        this.clock = clock;
        this.self = cluster.self();
        this.serverName = node.uri(RoleName.SCSCF).toString();
    }

    public RegistrationTable table() {
        return table;
    }

    /** Listeners hear of every change, this node's and others', in the order that they were added. */
    public void listen(Consumer<Update> listener) {
        listeners.add(listener);
    }

    /**
     * Edits a user's contacts, and makes this node their S-CSCF. Expired contacts go with any edit.
     *
     * @param edit takes the live contacts. It may throw a refusal, and runs again if another node got there first
     */
    public CompletableFuture<Update> change(
            Subscription user, ContactEvent removal, UnaryOperator<List<Binding>> edit) {
        return turns.take(user.privateId(), () -> attempt(user, removal, edit, false));
    }

    /** A phone's own edit. {@code answer} runs once it is stored, and before whatever waits in {@link #afterAnswer}. */
    public CompletableFuture<Update> register(
            Subscription user, UnaryOperator<List<Binding>> edit, Consumer<Update> answer) {
        return turns.take(
                user.privateId(),
                () -> attempt(user, ContactEvent.UNREGISTERED, edit, false).thenApply(update -> {
                    answer.accept(update);
                    return update;
                }));
    }

    /** For a listener: runs an action once the change that it heard of is complete, and its REGISTER answered. */
    public void afterAnswer(String privateId, Runnable action) {
        var unused = turns.take(privateId, () -> {
            scheduler.execute(action);
            return CompletableFuture.completedFuture(true);
        });
    }

    /** Whether this node last stored a registration. When every node hears of a change, only that one may tell the outside. */
    public boolean owns(Registration registration) {
        return registration.owner().equals(self);
    }

    /** Removes contacts in the network's name. */
    public CompletableFuture<Update> remove(Subscription user, ContactEvent why, Predicate<Binding> unwanted) {
        return change(user, why, live -> live.stream().filter(unwanted.negate()).toList());
    }

    /** Stores a registration again, as this node's and with this user data. */
    CompletableFuture<Update> adopt(Subscription user) {
        return turns.take(user.privateId(), () -> attempt(user, ContactEvent.EXPIRED, live -> live, true));
    }

    /** Takes up changed user data. The row names the default identity, so it is stored again if that is another. */
    CompletableFuture<Update> replaceUser(Subscription user) {
        return turns.take(user.privateId(), () -> {
            Registration before = current(user);
            if (!before.user().defaultId().equals(user.defaultId())) {
                return attempt(user, ContactEvent.EXPIRED, live -> live, true);
            }
            Registration after = new Registration(user, before.bindings(), before.owner(), before.stamp());
            Update update = new Update(before, after, ContactEvent.EXPIRED, clock.millis(), false);
            apply(update);
            return CompletableFuture.completedFuture(update);
        });
    }

    /** Takes up what another node has stored. */
    CompletableFuture<Boolean> reread(String privateId, ContactEvent removal) {
        return turns.take(privateId, () -> {
            Registration known = table.get(privateId);
            if (known != null) {
                return readRow(known.user(), removal);
            }
            CompletableFuture<Optional<Registration>> stored = store.find(privateId)
                    .thenCompose(
                            row -> row.map(this::resolve).orElse(CompletableFuture.completedFuture(Optional.empty())));
            return here(stored).thenApply(found -> found.isPresent() && takeUp(found.get(), removal));
        });
    }

    /** Whether the secrets that a device proved are still the subscriber's. */
    boolean isStillProven(Subscription user, Binding binding) {
        return hss.stillHolds(user.privateId(), binding.proof().secretsMark());
    }

    boolean isBusy(String privateId) {
        return turns.isBusy(privateId);
    }

    RegistrationStore store() {
        return store;
    }

    CompletableFuture<Void> assignHere(String privateId) {
        return hss.assign(privateId, serverName);
    }

    /** The registration in a row; empty if the HSS no longer has its subscriber, or has barred them. */
    CompletableFuture<Optional<Registration>> resolve(RegistrationRow row) {
        return hss.registered(row.privateId(), row.publicId()).thenApply(user -> user.map(row::of));
    }

    private CompletableFuture<Update> attempt(
            Subscription user, ContactEvent removal, UnaryOperator<List<Binding>> edit, boolean alwaysStores) {
        String privateId = user.privateId();
        long now = clock.millis();
        Registration before = current(user);
        List<Binding> edited = edit.apply(before.liveAt(now));
        if (edited.equals(before.bindings()) && (edited.isEmpty() || !alwaysStores)) {
            return CompletableFuture.completedFuture(new Update(before, before, removal, now, true));
        }
        Registration after =
                new Registration(user, edited, self, ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE));
        CompletableFuture<Boolean> stored = store.replace(before, after, removal);
        CompletableFuture<Void> assigned = edited.isEmpty() ? unassign(before, removal) : assignHere(privateId);
        return here(stored).thenCompose(isStored -> {
            if (!isStored) {
                return readRow(user, removal).thenCompose(read -> attempt(user, removal, edit, alwaysStores));
            }
            Update update = new Update(before, after, removal, now, true);
            apply(update);
            return here(assigned).thenApply(done -> update);
        });
    }

    private CompletableFuture<Void> unassign(Registration ended, ContactEvent removal) {
        Hss.Ending why = switch (removal) {
            case UNREGISTERED -> Hss.Ending.BY_USER;
            case EXPIRED -> Hss.Ending.EXPIRED;
            default -> Hss.Ending.BY_NETWORK;
        };
        return hss.unassign(
                ended.privateId(), serverName, why, ended.bindings().get(0).callId());
    }

    private CompletableFuture<Boolean> readRow(Subscription user, ContactEvent removal) {
        return here(store.find(user.privateId()))
                .thenApply(row -> takeUp(row.map(found -> found.of(user)).orElse(Registration.none(user)), removal));
    }

    /** Whether the stored state was news. */
    private boolean takeUp(Registration stored, ContactEvent removal) {
        Registration known = current(stored.user());
        if (known.stamp() == stored.stamp()) {
            return false;
        }
        apply(new Update(known, stored, removal, clock.millis(), false));
        return true;
    }

    private Registration current(Subscription user) {
        return Objects.requireNonNullElseGet(table.get(user.privateId()), () -> Registration.none(user));
    }

    private void apply(Update update) {
        table.put(update.after());
        for (Consumer<Update> listener : listeners) {
            try {
                listener.accept(update);
            } catch (RuntimeException e) {
                // The change is stored, so the REGISTER that made it must not fail.
                LOG.error(
                        "A change to the registration of {} could not be passed on",
                        update.after().privateId(),
                        e);
            }
        }
    }

    private <T> CompletableFuture<T> here(CompletableFuture<T> result) {
        return Futures.on(scheduler, result);
    }
}

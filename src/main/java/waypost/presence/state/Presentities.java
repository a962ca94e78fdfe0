package waypost.presence.state;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.events.Futures;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.presence.rules.RuleSet;
import waypost.storage.ChangeBus;
import waypost.xcap.Documents;

/**
 * The users whose presence is in memory: those who are watched from this node, or were used in the last minute. Use it on
 * the SIP thread; its results complete there.
 */
public final class Presentities {
    private static final Logger LOG = LoggerFactory.getLogger(Presentities.class);
    private static final Duration SWEEP = Duration.ofMillis(500);
    private static final long IDLE_MILLIS = 60_000;

    /** A user's database work runs in turn, so that an old read never overwrites a newer write. */
    private final class Entry {
        final Presentity presentity;
        CompletableFuture<?> lastWork = CompletableFuture.completedFuture(true);

        @Nullable
        CompletableFuture<Presentity> queuedLoad;

        boolean loaded;
        boolean stale;
        boolean saving;
        long usedAt;

        Entry(String key) {
            presentity = new Presentity(key, policy, scheduler, () -> saveSoon(this));
        }

        <T> CompletableFuture<T> inTurn(Supplier<CompletableFuture<T>> work, Consumer<T> apply) {
            CompletableFuture<T> result = lastWork.handle((value, failure) -> true)
                    .thenCompose(ready -> Futures.on(scheduler, work.get()))
                    .thenApply(value -> {
                        apply.accept(value);
                        return value;
                    });
            lastWork = result;
            return result;
        }
    }

    private record Loaded(Snapshot stored, RuleSet rules) {}

    private final PresenceStore store;
    private final Policy policy;
    private final Scheduler scheduler;
    private final DocumentReader reader;
    private final Map<String, Entry> entries = new HashMap<>();

    public Presentities(PresenceStore store, Policy policy, Scheduler scheduler) {
        this.store = store;
        this.policy = policy;
        this.scheduler = scheduler;
        reader = new DocumentReader(scheduler);
    }

    public void start(ChangeBus bus) {
        bus.subscribe(PresenceStore.TOPIC, this::refresh, () -> entries.values().forEach(entry -> entry.stale = true));
        bus.subscribe(Documents.TOPIC, this::refresh, () -> entries.values().forEach(entry -> entry.stale = true));
        scheduler.every(SWEEP, this::sweep);
    }

    public CompletableFuture<Presentity> get(String key) {
        Entry entry = entry(key);
        return entry.loaded ? CompletableFuture.completedFuture(entry.presentity) : load(entry);
    }

    /** Reads a user afresh. When the result is ready, what was stored before this call is in force. */
    public CompletableFuture<Presentity> reload(String key) {
        return load(entry(key));
    }

    /** Stores an edit of a user's publications, and then tells the watchers. The edit runs on a database thread. */
    public CompletableFuture<List<Publication>> publish(String key, UnaryOperator<List<Publication>> edit) {
        Entry entry = entry(key);
        return entry.inTurn(() -> store.edit(key, edit), entry.presentity::published);
    }

    /** Turns away the watchers of a user whose rows have been erased. */
    public void erased(String key) {
        Entry entry = entries.get(key);
        if (entry != null) {
            entry.presentity.erased();
            loadInBackground(entry);
        }
    }

    public DocumentReader reader() {
        return reader;
    }

    /** Turns away those watchers of a user who asked by one of these identities. */
    public void turnAway(String key, Predicate<String> entities) {
        Entry entry = entries.get(key);
        if (entry != null) {
            entry.presentity.turnAway(entities);
        }
    }

    public int size() {
        return entries.size();
    }

    void refresh(String key) {
        Entry entry = entries.get(key);
        if (entry != null) {
            loadInBackground(entry);
        }
    }

    private Entry entry(String key) {
        Entry entry = entries.computeIfAbsent(key, Entry::new);
        entry.usedAt = policy.clock().millis();
        return entry;
    }

    /** Callers share a load until it starts. */
    private CompletableFuture<Presentity> load(Entry entry) {
        if (entry.queuedLoad != null) {
            return entry.queuedLoad;
        }
        CompletableFuture<Presentity> result = new CompletableFuture<>();
        entry.queuedLoad = result;
        entry.stale = false;
        CompletableFuture<Loaded> reading = entry.inTurn(
                () -> {
                    entry.queuedLoad = null;
                    return Futures.on(scheduler, store.load(entry.presentity.key()))
                            .thenCompose(stored -> withRules(stored, entry.presentity));
                },
                loaded -> {
                    entry.presentity.apply(loaded.stored(), loaded.rules());
                    entry.loaded = true;
                });
        Futures.whenDone(reading, Runnable::run, stored -> result.complete(entry.presentity), failure -> {
            entry.stale = true;
            result.completeExceptionally(failure);
        });
        return result;
    }

    private CompletableFuture<Loaded> withRules(Snapshot stored, Presentity presentity) {
        return stored.documents().equals(presentity.documents())
                ? CompletableFuture.completedFuture(new Loaded(stored, presentity.rules()))
                : reader.read(
                        DocumentReader.sizeOf(stored.documents()),
                        () -> new Loaded(stored, policy.rulesIn(stored.documents())));
    }

    private void loadInBackground(Entry entry) {
        Futures.whenDone(load(entry), Runnable::run, loaded -> {}, failure -> report(entry, failure));
    }

    /** Watchers are derived from stored subscriptions, so they are written behind, many at a time. */
    private void saveSoon(Entry entry) {
        if (!entry.saving) {
            entry.saving = true;
            scheduler.execute(() -> save(entry));
        }
    }

    private void save(Entry entry) {
        Roster roster = entry.presentity.roster();
        CompletableFuture<List<Watcher>> saving = entry.inTurn(
                () -> {
                    List<Watcher> batch = roster.unsaved();
                    return store.save(entry.presentity.key(), batch).thenApply(done -> batch);
                },
                roster::saved);
        Futures.whenDone(
                saving,
                Runnable::run,
                batch -> {
                    entry.saving = false;
                    if (roster.hasUnsaved()) {
                        saveSoon(entry);
                    }
                },
                failure -> {
                    entry.saving = false;
                    report(entry, failure);
                });
    }

    /** The sweep tries again. */
    private static void report(Entry entry, Throwable failure) {
        if (!(failure instanceof Refusal)) {
            LOG.error("The presence of {} could not be read or stored", entry.presentity.key(), failure);
        }
    }

    private void sweep() {
        long now = policy.clock().millis();
        entries.values()
                .removeIf(entry ->
                        now - entry.usedAt > IDLE_MILLIS && entry.lastWork.isDone() && !entry.presentity.isInUse());
        for (Entry entry : List.copyOf(entries.values())) {
            if (!entry.loaded || !entry.lastWork.isDone()) {
                continue;
            }
            entry.presentity.reviewIfDue(now);
            if (entry.stale) {
                loadInBackground(entry);
            } else if (entry.presentity.roster().hasUnsaved()) {
                saveSoon(entry);
            }
        }
    }
}

package waypost.presence.state;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import waypost.presence.rules.Grant;
import waypost.presence.rules.RuleSet;
import waypost.presence.users.Requester;
import waypost.xcap.Document;

/** One user's presence while it is in memory. Use it on the SIP thread. */
public final class Presentity {
    private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    private final String key;
    private final Policy policy;
    private final Executor scheduler;
    private final Roster roster;
    private final Map<String, Watch> watches = new LinkedHashMap<>();
    private final Set<Runnable> documentListeners = new LinkedHashSet<>();

    /** The watchers, by id, to whom a change has yet to be applied. */
    private final Set<String> unreviewed = new LinkedHashSet<>();

    private List<Publication> publications = List.of();
    private Composition composition = new Composition(List.of());
    private List<Document> documents = List.of();
    private RuleSet rules;
    private boolean isReviewQueued;
    private long reviewedAt;
    private long nextReview;

    Presentity(String key, Policy policy, Executor scheduler, Runnable onUnsaved) {
        this.scheduler = scheduler;
        this.key = key;
        this.policy = policy;
        this.roster = new Roster(policy, () -> {
            nextReview = Math.min(
                    nextReview, policy.clock().millis() + policy.patience().toMillis());
            onUnsaved.run();
        });
        this.rules = policy.rulesIn(List.of());
    }

    public String key() {
        return key;
    }

    public Roster roster() {
        return roster;
    }

    /** The user's XCAP documents. */
    public List<Document> documents() {
        return documents;
    }

    /** Tells when the documents change, until {@link #ignoreDocuments} is called with the same listener. */
    public void listenToDocuments(Runnable listener) {
        documentListeners.add(listener);
    }

    public void ignoreDocuments(Runnable listener) {
        documentListeners.remove(listener);
    }

    public Grant grantFor(Requester watcher) {
        return watcher.is(key)
                ? Grant.EVERYTHING
                : rules.grantFor(watcher, now(), rules.dependsOnSphere() ? composition.sphere() : "");
    }

    RuleSet rules() {
        return rules;
    }

    boolean awaitsReview(Watch watch) {
        return unreviewed.contains(watch.id());
    }

    Instant now() {
        return policy.clock().instant();
    }

    Composition composition() {
        return composition;
    }

    void attach(Watch watch) {
        watches.put(watch.id(), watch);
        if (roster.get(watch.id()) != null) {
            // Taken over, so the time to give it up is now this node's to keep.
            nextReview = 0;
        }
    }

    void detach(Watch watch) {
        watches.remove(watch.id(), watch);
    }

    boolean isInUse() {
        return !watches.isEmpty() || !documentListeners.isEmpty() || roster.isInUse();
    }

    void apply(Snapshot stored, RuleSet storedRules) {
        roster.merge(stored.watchers(), watches::containsKey);
        boolean edited = !stored.documents().equals(documents);
        if (edited) {
            documents = stored.documents();
            rules = storedRules;
        }
        publications = stored.publications();
        review();
        if (edited) {
            List.copyOf(documentListeners).forEach(Runnable::run);
        }
    }

    /** Costs each watcher no more than a flag, unless a rule depends on what is published. */
    void published(List<Publication> current) {
        publications = current;
        current.forEach(publication -> nextReview = Math.min(nextReview, publication.expiresAt()));
        if (rules.dependsOnSphere()) {
            review();
        } else {
            recompose();
        }
    }

    void erased() {
        turnAway(entity -> true);
    }

    void turnAway(Predicate<String> entities) {
        watches.values().stream()
                .filter(watch -> entities.test(watch.entity()))
                .toList()
                .forEach(Watch::userIsGone);
    }

    void reviewIfDue(long nowMillis) {
        if (nowMillis >= nextReview) {
            review();
        }
    }

    /** Applies whatever time or a change in the rules has done. */
    private void review() {
        long now = policy.clock().millis();
        publications =
                publications.stream().filter(each -> each.expiresAt() > now).toList();
        recompose();
        unreviewed.addAll(watches.keySet());
        unreviewed.addAll(roster.waitingIds());
        nextReview = Long.MAX_VALUE;
        reviewedAt = now;
        reviewSome();
    }

    /** In slices, since thousands of watchers may each meet thousands of rules. */
    private void reviewSome() {
        long end = System.nanoTime() + SLICE_NANOS;
        while (!unreviewed.isEmpty() && System.nanoTime() < end) {
            String id = unreviewed.iterator().next();
            unreviewed.remove(id);
            Watch watch = watches.get(id);
            if (watch != null) {
                watch.authorize();
            }
            roster.settleWaiting(id, watcher -> grantFor(watcher).handling());
        }
        if (unreviewed.isEmpty()) {
            planNextReview();
        } else if (!isReviewQueued) {
            isReviewQueued = true;
            scheduler.execute(() -> {
                isReviewQueued = false;
                reviewSome();
            });
        }
    }

    private void planNextReview() {
        nextReview = Stream.concat(
                        publications.stream().map(Publication::expiresAt),
                        Stream.of(
                                        rules.nextChangeAfter(Instant.ofEpochMilli(reviewedAt)),
                                        roster.nextGiveUp(watches::containsKey))
                                .flatMap(Optional::stream)
                                .map(Instant::toEpochMilli))
                .reduce(Long.MAX_VALUE, Math::min);
    }

    private void recompose() {
        if (!composition.isOf(publications)) {
            composition = new Composition(publications);
            List.copyOf(watches.values()).forEach(Watch::documentChanged);
        }
    }
}

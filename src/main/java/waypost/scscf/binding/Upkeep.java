package waypost.scscf.binding;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.events.Futures;
import waypost.hss.Hss;
import waypost.hss.HssListener;
import waypost.hss.Subscription;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.storage.Cluster;

/** Keeps the registrations true without a REGISTER: after a restart, on expiry, and as the HSS and other nodes change. */
public final class Upkeep implements HssListener {
    private static final Logger LOG = LoggerFactory.getLogger(Upkeep.class);
    private static final Duration SWEEP_PERIOD = Duration.ofMillis(500);
    private static final Duration RETRY = Duration.ofSeconds(2);
    /** The most changes started at once, so that a mass expiry or a takeover leaves the database room for REGISTERs. */
    private static final int BATCH = 500;

    private final Bindings bindings;
    private final RegistrationTable table;
    private final Cluster cluster;
    private final Scheduler scheduler;
    private boolean isSweeping;

    public Upkeep(Bindings bindings, Cluster cluster, Scheduler scheduler) {
        this.bindings = bindings;
        this.table = bindings.table();
        this.cluster = cluster;
        this.scheduler = scheduler;
    }

    /** Loads the stored registrations. It blocks, so call it before the node serves. */
    public void start(Hss hss) {
        hss.listen(this);
        bindings.store()
                .listen((privateId, removal) -> persist(() -> bindings.reread(privateId, removal)), this::resync);
        for (RegistrationRow row : bindings.store().allNow()) {
            bindings.resolve(row)
                    .join()
                    .ifPresentOrElse(
                            table::put, () -> bindings.store().discard(row).join());
        }
        // The assignment is at once done, unless a crash lost it or this node's address has changed.
        List<Registration> owned =
                table.all().stream().filter(each -> cluster.owns(each.owner())).toList();
        for (int from = 0; from < owned.size(); from += BATCH) {
            batch(owned, from, each -> bindings.assignHere(each.privateId())).join();
        }
        // Secrets may have changed while no S-CSCF ran.
        List<Registration> voided = table.all().stream()
                .filter(each ->
                        each.bindings().stream().anyMatch(binding -> !bindings.isStillProven(each.user(), binding)))
                .toList();
        scheduler.execute(() -> voided.forEach(
                each -> deactivate(each.user(), binding -> !bindings.isStillProven(each.user(), binding))));
        cluster.join("scscf", this::takeOver, this::resync);
        scheduler.every(SWEEP_PERIOD, this::sweep);
    }

    @Override
    public void profileChanged(Subscription user) {
        if (table.get(user.privateId()) == null && !bindings.isBusy(user.privateId())) {
            return;
        }
        if (user.isService() || user.usableIds().isEmpty()) {
            persist(() -> bindings.remove(user, ContactEvent.REJECTED, binding -> true));
        } else {
            persist(() -> bindings.replaceUser(user));
        }
    }

    @Override
    public void terminated(Subscription user, Reason reason) {
        if (reason == Reason.CREDENTIALS_CHANGED) {
            // Another node may already have registered a phone with the new secret.
            deactivate(
                    user, binding -> binding.proof().secretsMark().isEmpty() || !bindings.isStillProven(user, binding));
        } else if (reason == Reason.REASSIGNED) {
            deactivate(user, binding -> true);
        } else {
            persist(() -> bindings.remove(user, ContactEvent.REJECTED, binding -> true));
        }
    }

    @Override
    public boolean serves(String privateId) {
        return table.get(privateId) != null || bindings.isBusy(privateId);
    }

    private void deactivate(Subscription user, Predicate<Binding> unwanted) {
        persist(() -> bindings.remove(user, ContactEvent.DEACTIVATED, unwanted));
    }

    private void sweep() {
        List<Registration> overdue = isSweeping ? List.of() : table.overdue(BATCH);
        if (!overdue.isEmpty()) {
            isSweeping = true;
            var unused = batch(overdue, 0, each -> bindings.change(each.user(), ContactEvent.EXPIRED, live -> live))
                    .whenComplete((done, failure) -> isSweeping = false);
        }
    }

    private CompletableFuture<Void> takeOver(String deadNode) {
        List<Registration> orphans = table.all().stream()
                .filter(each -> each.owner().equals(deadNode))
                .limit(BATCH)
                .toList();
        return orphans.isEmpty()
                ? CompletableFuture.allOf()
                : batch(orphans, 0, each -> bindings.adopt(each.user()))
                        .thenComposeAsync(done -> takeOver(deadNode), scheduler);
    }

    private void resync() {
        persist(() -> Futures.on(scheduler, bindings.store().all()).thenCompose(rows -> {
            Set<String> differing =
                    table.all().stream().map(Registration::privateId).collect(Collectors.toCollection(HashSet::new));
            for (RegistrationRow row : rows) {
                Registration known = table.get(row.privateId());
                if (known != null && known.stamp() == row.stamp()) {
                    differing.remove(row.privateId());
                } else {
                    differing.add(row.privateId());
                }
            }
            return rereadFrom(List.copyOf(differing), 0);
        }));
    }

    private CompletableFuture<Void> rereadFrom(List<String> privateIds, int from) {
        return from >= privateIds.size()
                ? CompletableFuture.allOf()
                : batch(privateIds, from, privateId -> bindings.reread(privateId, ContactEvent.UNREGISTERED))
                        .thenComposeAsync(done -> rereadFrom(privateIds, from + BATCH), scheduler);
    }

    private static <T> CompletableFuture<Void> batch(List<T> items, int from, Function<T, CompletableFuture<?>> step) {
        return CompletableFuture.allOf(items.subList(from, Math.min(from + BATCH, items.size())).stream()
                .map(step)
                .toArray(CompletableFuture<?>[]::new));
    }

    /** Tries again for as long as the database refuses. */
    private void persist(Supplier<CompletableFuture<?>> work) {
        var unused = work.get().whenComplete((done, failure) -> {
            if (failure != null && failure.getCause() instanceof Refusal) {
                scheduler.after(RETRY, () -> persist(work));
            } else if (failure != null) {
                LOG.error("A registration could not be brought up to date", failure);
            }
        });
    }
}

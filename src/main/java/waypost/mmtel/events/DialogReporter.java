package waypost.mmtel.events;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import waypost.dialog.Dialogs;
import waypost.events.Futures;
import waypost.events.WatchedResources;
import waypost.identity.PublicId;
import waypost.net.Scheduler;
import waypost.proxy.RoleName;
import waypost.storage.Database;

/** Reports on the watched users among one role's calls. A call of anyone else costs it a look-up. */
public final class DialogReporter {
    private static final Duration REVIEW_PERIOD = Duration.ofMinutes(1);
    private static final int MOST_DIALOGS = 8;

    /**
     * A role's calls.
     *
     * @param ownerOf the name that it files a user's calls under, if it knows the user
     */
    public record Source(
            String node,
            RoleName role,
            Dialogs dialogs,
            Function<PublicId, CompletableFuture<Optional<String>>> ownerOf) {}

    private final Source source;
    private final DialogReports reports;
    private final Database database;
    private final Scheduler scheduler;

    /** By owner: the identities that they are watched under, each with what was last reported. */
    private final Map<String, Map<String, List<DialogState>>> watched = new HashMap<>();

    private final Set<String> changed = new HashSet<>();
    private final Set<String> requestedSinceReview = new HashSet<>();

    public DialogReporter(Source source, DialogReports reports, Database database, Scheduler scheduler) {
        this.source = source;
        this.reports = reports;
        this.database = database;
        this.scheduler = scheduler;
    }

    public void start() {
        source.dialogs().onChange(this::onChange);
        reports.addReporter(this::onRequest, this::review);
        scheduler.after(Duration.ZERO, this::review);
        scheduler.every(REVIEW_PERIOD, this::review);
    }

    private CompletableFuture<?> onRequest(String user) {
        requestedSinceReview.add(user);
        return watch(user);
    }

    private CompletableFuture<?> watch(String user) {
        return Futures.on(scheduler, source.ownerOf().apply(new PublicId(user)))
                .thenAccept(found -> found.ifPresent(owner -> report(owner, user, dialogsOf(owner))));
    }

    /** Reports after the work in hand, when every pass of a call through the role has seen the same message. */
    private void onChange(String owner) {
        if (watched.containsKey(owner) && changed.add(owner)) {
            scheduler.execute(() -> {
                changed.remove(owner);
                List<DialogState> dialogs = dialogsOf(owner);
                Map.copyOf(watched.getOrDefault(owner, Map.of())).forEach((user, reported) -> {
                    if (!reported.equals(dialogs)) {
                        report(owner, user, dialogs);
                    }
                });
            });
        }
    }

    private void report(String owner, String user, List<DialogState> dialogs) {
        watched.computeIfAbsent(owner, key -> new HashMap<>()).put(user, dialogs);
        reports.send(
                new DialogReports.Report(source.node(), source.role().user(), user, dialogs),
                () -> report(owner, user, dialogsOf(owner)));
    }

    private List<DialogState> dialogsOf(String owner) {
        return source.dialogs().callsOf(owner).stream()
                .limit(MOST_DIALOGS)
                .map(DialogState::of)
                .toList();
    }

    /** Takes up the users who were watched before a restart, and lets go of those who no longer are. */
    private void review() {
        requestedSinceReview.clear();
        Futures.whenDone(
                WatchedResources.of(database, RoleName.MMTEL, DialogPackage.NAME),
                scheduler,
                stored -> {
                    Set<String> wanted = new HashSet<>(stored);
                    wanted.addAll(requestedSinceReview);
                    watched.values().forEach(users -> users.keySet().retainAll(wanted));
                    watched.values().removeIf(Map::isEmpty);
                    watched.values().forEach(users -> wanted.removeAll(users.keySet()));
                    wanted.forEach(user -> {
                        var unused = watch(user);
                    });
                },
                failure -> {});
    }
}

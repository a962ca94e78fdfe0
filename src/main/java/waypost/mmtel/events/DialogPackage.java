package waypost.mmtel.events;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import waypost.events.EventPackage;
import waypost.events.Feed;
import waypost.events.Futures;
import waypost.events.Notifier;
import waypost.events.Subscription;
import waypost.events.Terms;
import waypost.events.WatcherPolicy;
import waypost.net.Scheduler;
import waypost.proxy.Hop;
import waypost.storage.Cluster;

/** The dialog event package (RFC 4235), which lights busy lamps. The user's presence rules say who may watch. */
public final class DialogPackage implements EventPackage {
    public static final String NAME = "dialog";

    static final String MEDIA_TYPE = "application/dialog-info+xml";

    /** How long a first NOTIFY waits for other nodes' reports. A later report still reaches the watcher. */
    private static final Duration REPORT_PATIENCE = Duration.ofMillis(250);

    private static final Duration SWEEP_PERIOD = Duration.ofSeconds(5);

    private final WatcherPolicy policy;
    private final DialogReports reports;
    private final Notifier notifier;
    private final Cluster cluster;
    private final Scheduler scheduler;

    /** By user, and then by who reported. */
    private final Map<String, Map<String, DialogReports.Report>> calls = new HashMap<>();

    private final Set<String> unwatchedAtLastSweep = new HashSet<>();

    public DialogPackage(
            WatcherPolicy policy, DialogReports reports, Notifier notifier, Cluster cluster, Scheduler scheduler) {
        this.policy = policy;
        this.reports = reports;
        this.notifier = notifier;
        this.cluster = cluster;
        this.scheduler = scheduler;
        reports.addReader(this::onReport, () -> calls.keySet().forEach(this::askAgain));
        scheduler.every(SWEEP_PERIOD, this::sweep);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }

    @Override
    public Duration defaultExpiry() {
        return Duration.ofHours(1);
    }

    @Override
    public CompletableFuture<Terms> admit(Hop hop) {
        return policy.admit(hop);
    }

    @Override
    public CompletableFuture<Feed> open(Subscription subscription) {
        String user = subscription.terms().resource();
        unwatchedAtLastSweep.remove(user);
        calls.computeIfAbsent(user, key -> new TreeMap<>());
        return Futures.on(scheduler, reports.request(user))
                .thenCompose(reported -> otherNodesHaveReported())
                .thenCompose(reported -> policy.open(subscription, new DialogInfo(() -> dialogsOf(user))));
    }

    private CompletableFuture<Boolean> otherNodesHaveReported() {
        CompletableFuture<Boolean> waited = new CompletableFuture<>();
        if (reports.hasOtherNodes()) {
            scheduler.after(REPORT_PATIENCE, () -> waited.complete(true));
        } else {
            waited.complete(true);
        }
        return waited;
    }

    private List<DialogState> dialogsOf(String user) {
        Map<String, DialogState> byId = new LinkedHashMap<>();
        calls.getOrDefault(user, Map.of())
                .values()
                .forEach(report -> report.dialogs().forEach(dialog -> byId.put(dialog.id(), dialog)));
        return List.copyOf(byId.values());
    }

    private void onReport(DialogReports.Report report) {
        if (calls.containsKey(report.user())
                || !notifier.subscriptionsTo(NAME, report.user()).isEmpty()) {
            calls.computeIfAbsent(report.user(), user -> new TreeMap<>())
                    .put(report.node() + " " + report.role(), report);
            changed(report.user());
        }
    }

    private void askAgain(String user) {
        var unused = reports.request(user);
    }

    /** Forgets a user whom nobody has watched for a whole period, and the calls of a node that has died. */
    private void sweep() {
        for (String user : List.copyOf(calls.keySet())) {
            if (!notifier.subscriptionsTo(NAME, user).isEmpty()) {
                unwatchedAtLastSweep.remove(user);
            } else if (!unwatchedAtLastSweep.add(user)) {
                unwatchedAtLastSweep.remove(user);
                calls.remove(user);
            }
        }
        calls.forEach((user, known) -> {
            if (known.values()
                    .removeIf(report -> !report.node().equals(cluster.self()) && !cluster.isAlive(report.node()))) {
                changed(user);
            }
        });
    }

    private void changed(String user) {
        notifier.subscriptionsTo(NAME, user).forEach(Subscription::changed);
    }
}

package waypost.presence;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import waypost.config.Settings;
import waypost.events.Notifier;
import waypost.events.WatcherPolicy;
import waypost.hss.HssListener;
import waypost.net.Scheduler;
import waypost.presence.lists.BackEnds;
import waypost.presence.lists.ListDocuments;
import waypost.presence.lists.ListServer;
import waypost.presence.rules.RuleReader;
import waypost.presence.state.Eraser;
import waypost.presence.state.Janitor;
import waypost.presence.state.Policy;
import waypost.presence.state.PresenceStore;
import waypost.presence.state.Presentities;
import waypost.presence.users.Directory;
import waypost.presence.winfo.WatcherInfoPackage;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.storage.Cluster;
import waypost.storage.Database;
import waypost.xcap.Documents;
import waypost.xcap.Usage;

/** The presence server's parts, put together. */
public final class PresenceService {
    private final PresenceServer rules;
    private final PresenceView view;
    private final Documents documents;
    private final List<Usage> usages;
    private final Presentities presentities;
    private final Notifier notifier;
    private final Revocations revocations;
    private final WatcherPolicy watcherPolicy;

    /** Where presence is kept, and the nodes that share it. */
    public record Storage(Database database, Cluster cluster) {}

    public PresenceService(
            Settings settings, Node node, Storage storage, Directory directory, Clock clock, MeterRegistry meters) {
        Database database = storage.database();
        Scheduler scheduler = node.scheduler();
        Policy policy = policy(settings, directory, clock);
        RuleReader reader = policy.reader();
        PresenceStore store = new PresenceStore(database, clock);
        presentities = new Presentities(store, policy, scheduler);
        int documentBytes = settings.get(PresenceSettings.XCAP_MAX_DOCUMENT_SIZE);
        BackEnds backEnds = new BackEnds(node, settings.get(PresenceSettings.MAX_DOCUMENT_SIZE));
        ListServer lists = new ListServer(
                node,
                directory,
                presentities,
                backEnds,
                new ListServer.Limits(settings.get(PresenceSettings.MAX_LIST_SIZE), documentBytes));
        notifier = new Notifier(
                node, RoleName.PRESENCE, database, storage.cluster(), clock, PresenceSettings.notifierLimits(settings));

        rules = new PresenceServer(directory, new Publisher(presentities, settings, clock), notifier, lists);
        documents = new Documents(database, documentBytes, user -> putInForce(user, scheduler));
        usages = Stream.concat(Stream.of(reader.usage(), reader.omaUsage()), ListDocuments.usages().stream())
                .toList();
        view = new StoredPresence(database, store, directory, documents, policy);

        watcherPolicy = new PresenceRules(directory, presentities, scheduler);
        revocations = new Revocations(directory.identities(), presentities, notifier);
        presentities.start(database.bus());
        database.bus().subscribe(Eraser.TOPIC, this::erased, () -> {});
        new Janitor(database, presentities, policy, scheduler).start();
        notifier.start(List.of(
                new PresencePackage(directory, presentities, lists, scheduler),
                new WatcherInfoPackage(directory, presentities, scheduler, clock)));
        gauge(meters, "subscriptions", notifier::size);
        gauge(meters, "presentities", presentities::size);
        gauge(meters, "remote.members", backEnds::size);
    }

    /** Ends the subscriptions from and to an identity that has left its subscriber. Call it on the SIP thread. */
    public void erased(String user) {
        revocations.released(user);
    }

    /** Takes the HSS's pushes, on a node that has one. */
    public HssListener hssListener() {
        return revocations;
    }

    /** What {@link PresenceServlet} works with. */
    public PresenceServer rules() {
        return rules;
    }

    /** Users' presence rules, for event packages that another role serves. */
    public WatcherPolicy watcherPolicy() {
        return watcherPolicy;
    }

    /** The same on a node without the presence role, which reads the rules from the database. */
    public static WatcherPolicy watcherPolicy(
            Settings settings, Database database, Directory directory, Scheduler scheduler, Clock clock) {
        Presentities presentities =
                new Presentities(new PresenceStore(database, clock), policy(settings, directory, clock), scheduler);
        presentities.start(database.bus());
        database.bus().subscribe(Eraser.TOPIC, presentities::erased, () -> {});
        return new PresenceRules(directory, presentities, scheduler);
    }

    private static Policy policy(Settings settings, Directory directory, Clock clock) {
        return new Policy(
                new RuleReader(directory.identities()),
                settings.get(PresenceSettings.UNKNOWN_WATCHERS),
                settings.get(PresenceSettings.GIVE_UP_AFTER),
                clock);
    }

    public PresenceView view() {
        return view;
    }

    public Documents documents() {
        return documents;
    }

    public List<Usage> usages() {
        return usages;
    }

    /** The edit is stored by now. If reading it back fails, the next sweep reads it. */
    private void putInForce(String user, Scheduler scheduler) {
        CompletableFuture.completedFuture(user)
                .thenComposeAsync(presentities::reload, scheduler)
                .handle((loaded, failure) -> true)
                .join();
    }

    private static void gauge(MeterRegistry meters, String name, Supplier<Number> value) {
        Gauge.builder("waypost.presence." + name, value).register(meters);
    }
}

package waypost.mmtel;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.List;
import waypost.config.Settings;
import waypost.dialog.Dialogs;
import waypost.events.EndReason;
import waypost.events.Notifier;
import waypost.events.NotifierLimits;
import waypost.events.WatcherPolicy;
import waypost.identity.NumberSettings;
import waypost.keys.KeyRing;
import waypost.mmtel.call.Barring;
import waypost.mmtel.call.Countries;
import waypost.mmtel.call.Emergency;
import waypost.mmtel.call.IdentityRestriction;
import waypost.mmtel.call.Originating;
import waypost.mmtel.call.Terminating;
import waypost.mmtel.call.Tracking;
import waypost.mmtel.codes.ServiceCodes;
import waypost.mmtel.events.DialogPackage;
import waypost.mmtel.events.DialogReporter;
import waypost.mmtel.events.DialogReports;
import waypost.mmtel.events.MessageSummaryPackage;
import waypost.mmtel.users.ServedUsers;
import waypost.mmtel.users.Users;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.storage.Cluster;
import waypost.storage.Database;

/** Puts the telephony application server together. */
public final class MmtelService implements AutoCloseable {
    /** What the server takes from the rest of the node. */
    public record Surroundings(
            Node node,
            Settings settings,
            Clock clock,
            KeyRing keys,
            MeterRegistry meters,
            Database database,
            Cluster cluster) {}

    /** Who may watch a busy lamp, within what limits, and where its state comes from. */
    public record Events(WatcherPolicy policy, NotifierLimits limits, DialogReports reports) {}

    private final MmtelServer server;
    private final ServiceCodes codes;
    private final Notifier notifier;

    public MmtelService(Surroundings given, CallServices services, Events events, Emergency emergency) {
        Node node = given.node();
        Settings settings = given.settings();
        Users users = services.users();
        ServedUsers served = new ServedUsers(users, services.store());
        Dialogs dialogs = new Dialogs(RoleName.MMTEL, node, settings, given.keys(), given.clock(), given.meters());
        IdentityRestriction restriction = new IdentityRestriction(given.keys());
        Tracking tracking = new Tracking(node, dialogs, restriction);
        Countries countries = new Countries(
                users.identities(), settings.get(NumberSettings.COUNTRY).orElse(""));
        Barring barring = new Barring(users, emergency, countries, given.clock());
        Terminating terminating = new Terminating(
                node,
                barring,
                tracking,
                settings.get(MmtelSettings.MAX_DIVERSIONS),
                settings.get(MmtelSettings.NOT_REACHABLE_TIMER));
        notifier =
                new Notifier(node, RoleName.MMTEL, given.database(), given.cluster(), given.clock(), events.limits());
        codes = new ServiceCodes(node, services.store(), users.identities());
        server = new MmtelServer(new MmtelServer.Parts(
                users,
                served,
                services.store(),
                new Originating(barring, tracking, restriction),
                terminating,
                tracking,
                codes,
                notifier));

        DialogReporter.Source source = new DialogReporter.Source(
                given.cluster().self(),
                RoleName.MMTEL,
                dialogs,
                id -> users.identitiesOf(id)
                        .thenApply(found -> found.map(all -> all.get(0).text())));
        new DialogReporter(source, events.reports(), given.database(), node.scheduler()).start();
        events.policy().enforceOn(notifier);
        notifier.start(List.of(
                new DialogPackage(events.policy(), events.reports(), notifier, given.cluster(), node.scheduler()),
                new MessageSummaryPackage(users, served)));
        Gauge.builder("waypost.mmtel.subscriptions", notifier, Notifier::size).register(given.meters());
    }

    /** Ends the subscriptions of an identity that has left its subscriber. Call it on the SIP thread. */
    public void erased(String identity) {
        notifier.subscriptionsOf(identity).forEach(subscription -> subscription.end(EndReason.DEACTIVATED));
    }

    public MmtelServer server() {
        return server;
    }

    @Override
    public void close() {
        codes.close();
    }
}

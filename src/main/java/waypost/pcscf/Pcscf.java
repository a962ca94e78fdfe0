package waypost.pcscf;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.dialog.Dialogs;
import waypost.dialog.SessionTimers;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.keys.KeyRing;
import waypost.media.MediaPolicy;
import waypost.pcscf.hiding.HiddenRoutes;
import waypost.pcscf.ipsec.Security;
import waypost.pcscf.registration.Contacts;
import waypost.pcscf.registration.ProtectedAddresses;
import waypost.pcscf.registration.RegistrationStore;
import waypost.pcscf.registration.Registry;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.relay.Relay;
import waypost.routing.Exit;
import waypost.sip.NameAddress;
import waypost.sip.Uri;
import waypost.storage.Database;

/** Puts the P-CSCF together, and installs it on a node. */
public final class Pcscf implements AutoCloseable {
    /** What the P-CSCF takes from the rest of the node. */
    public record Surroundings(
            Node node,
            Settings settings,
            Path dataFolder,
            Clock clock,
            KeyRing keys,
            MeterRegistry meters,
            Database database,
            Identities identities,
            Exit exit,
            MediaPolicy media) {}

    private final String domain;
    private final Registry registry;
    private final Dialogs dialogs;
    private final Security security;
    private final Relay relay;

    public Pcscf(Surroundings given) {
        this(given, null);
    }

    /** {@code passwords} is null on a node that cannot check them. */
    public Pcscf(Surroundings given, @Nullable Passwords passwords) {
        Node node = given.node();
        domain = node.domain();
        Settings settings = given.settings();
        Identities identities = given.identities();
        String name = node.lane(RoleName.PCSCF).address();
        registry = new Registry(new RegistrationStore(given.database(), name, identities), given.clock());
        dialogs = new Dialogs(RoleName.PCSCF, node, settings, given.keys(), given.clock(), given.meters());
        relay = new Relay(settings, node, given.clock(), given.meters());
        security = new Security(settings, given.dataFolder(), node, registry);

        Paths paths = new Paths(node, given.keys().signer("pcscf-path"));
        HomeNetworks homes = new HomeNetworks(node, given.exit());
        RegWatcher watcher = new RegWatcher(node, homes, registry, paths, identities, given.clock());
        registry.addListener(new CallReleaser(registry, dialogs, node.scheduler()));
        registry.addListener(security);
        registry.addListener(watcher);

        RecordRoutes routes = new RecordRoutes(
                node,
                new HiddenContacts(node.address(), given.keys()),
                settings.get(PcscfSettings.HIDE_ROUTE) ? hiddenRoutes(given, name) : null);
        ServiceCalls services = new ServiceCalls(settings, node);
        PhoneSide side = new PhoneSide(
                registry,
                security,
                dialogs,
                routes,
                new ServedPhones(registry, dialogs, services, given.media()),
                relay,
                new SessionTimers(settings));
        Senders senders = new Senders(registry, identities);
        ServiceRoutes serviceRoutes = new ServiceRoutes(node, homes, settings);
        SecondFlows flows = new SecondFlows(
                registry,
                given.keys().signer("pcscf-service-route"),
                passwords == null
                        ? null
                        : new ProxyAuthenticator(registry, identities, passwords, node.scheduler(), given.clock()));
        Registering registering = new Registering(flows, homes, paths, registry, security, identities, given.clock());
        node.provide(
                RoleName.PCSCF,
                new Procedures(
                        node,
                        security,
                        registering,
                        new Originating(flows, serviceRoutes, senders, side, services),
                        new Terminating(registry, senders, side),
                        new InDialog(
                                registry,
                                dialogs,
                                routes,
                                side,
                                flows,
                                new StoredRoutes(senders, serviceRoutes, dialogs),
                                registering.pending()),
                        watcher));

        node.scheduler().every(Duration.ofSeconds(1), registry::sweep);
        node.scheduler().every(RegWatcher.SWEEP_PERIOD, watcher::sweep);
        gauge(given, "registrations", registry::size);
        gauge(given, "reg.subscriptions", watcher::size);
        gauge(given, "associations", security::associationCount);
    }

    public Dialogs dialogs() {
        return dialogs;
    }

    /** Starts an index of the handsets' addresses. Call it before the node serves. */
    public ProtectedAddresses protectedAddresses() {
        return new ProtectedAddresses(registry, domain);
    }

    /** Hears from an S-CSCF on this node that a binding is gone, which spares a subscription to its reg event. */
    public void bindingRemoved(List<NameAddress> path, Uri contact) {
        for (NameAddress entry : path) {
            registry.dropContact(Paths.registrationIdIn(entry.uri()), Contacts.comparable(contact));
        }
    }

    /** Hears from an S-CSCF on this node which identities a binding now has, the default one first. */
    public void identitiesChanged(List<NameAddress> path, List<PublicId> identities) {
        for (NameAddress entry : path) {
            registry.replaceIdentities(Paths.registrationIdIn(entry.uri()), identities);
        }
    }

    @Override
    public void close() {
        security.close();
        relay.close();
    }

    private static HiddenRoutes hiddenRoutes(Surroundings given, String name) {
        HiddenRoutes hidden = new HiddenRoutes(given.database(), name, given.clock());
        given.node().scheduler().every(Duration.ofHours(1), hidden::sweep);
        gauge(given, "hidden.routes", hidden::size);
        return hidden;
    }

    private static void gauge(Surroundings given, String name, Supplier<Number> size) {
        Gauge.builder("waypost.pcscf." + name, size).register(given.meters());
    }
}

package waypost.app;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.hss.Hss;
import waypost.hss.HssSettings;
import waypost.hss.Slf;
import waypost.hss.Subscribers;
import waypost.hss.aka.SimVault;
import waypost.hss.cx.client.CxClient;
import waypost.hss.store.StoredHss;
import waypost.hss.store.StoredSubscribers;
import waypost.icscf.IcscfSettings;
import waypost.identity.Identities;
import waypost.ifc.Expression;
import waypost.provisioning.Exporter;
import waypost.provisioning.Importer;
import waypost.proxy.Node;
import waypost.proxy.NodeAddress;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.sip.HostPort;
import waypost.sip.Uri;
import waypost.storage.Database;
import waypost.storage.DatabaseUrl;
import waypost.storage.Storage;
import waypost.storage.StorageSettings;

/** The HSS databases behind their SLF, or else the client of an outside HSS. By default, only an I-CSCF, an S-CSCF and the hss role have them. */
final class HssModule implements Module {
    private final Identities identities;
    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final @Nullable Hss hss;
    private final @Nullable Subscribers subscribers;

    HssModule(Basics basics, Node node, StorageModule storage, DiameterModule diameter) {
        Settings settings = basics.settings();
        NodeAddress address = new NodeAddress(settings);
        int port = settings.get(NodeSettings.PORT);
        identities = Identities.from(
                settings,
                settings.get(NodeSettings.DOMAIN),
                uri -> address.isLocal(
                        uri.port() == HostPort.NO_PORT ? Uri.sip("", new HostPort(uri.host(), port)) : uri));
        if (!settings.get(HssSettings.DIAMETER).isEmpty()) {
            hss = outside(basics, node, storage, diameter);
            subscribers = null;
            return;
        }
        if (!settings.get(HssSettings.ALWAYS)
                && Stream.of(RoleName.ICSCF, RoleName.SCSCF, RoleName.HSS).noneMatch(basics::runs)) {
            hss = null;
            subscribers = null;
            return;
        }
        UnaryOperator<String> placement = placement(settings);
        SimVault vault = new SimVault(basics.keys());
        List<StoredHss> stores = new ArrayList<>();
        stores.add(open(HssSettings.MAIN, storage.database(), basics, vault));
        for (Map.Entry<String, DatabaseUrl> extra : settings.get(HssSettings.DATABASES)) {
            Storage database = Storage.open(
                    extra.getValue(),
                    Storage.Options.from(settings, extra.getKey(), basics.scheduler(), basics.meters()));
            closers.push(database::close);
            stores.add(open(extra.getKey(), database, basics, vault));
        }
        StoredSubscribers stored = new StoredSubscribers(stores, placement, identities, vault);
        stored.upgrade();
        hss = new Slf(stores);
        subscribers = stored;
    }

    private Hss outside(Basics basics, Node node, StorageModule storage, DiameterModule diameter) {
        Settings settings = basics.settings();
        String key = HssSettings.DIAMETER.key();
        if (basics.runs(RoleName.HSS) || !settings.get(HssSettings.DATABASES).isEmpty()) {
            throw new SettingsException(key + " names an outside HSS, so this node can have neither the hss role nor "
                    + HssSettings.DATABASES.key());
        }
        boolean choosesScscf = basics.runs(RoleName.SCSCF)
                || !settings.get(IcscfSettings.SERVERS).isEmpty();
        return new CxClient(
                        diameter.nodeFor(key),
                        node,
                        settings,
                        storage.database(),
                        identities,
                        choosesScscf,
                        basics.meters())
                .hss();
    }

    private StoredHss open(String name, Database database, Basics basics, SimVault vault) {
        StoredHss store = new StoredHss(name, database, identities, vault, basics.scheduler(), basics.meters());
        closers.push(store::close);
        return store;
    }

    private static UnaryOperator<String> placement(Settings settings) {
        Set<String> names = new TreeSet<>(Set.of(HssSettings.MAIN));
        Set<DatabaseUrl> urls =
                new HashSet<>(settings.get(StorageSettings.URL).stream().toList());
        for (Map.Entry<String, DatabaseUrl> extra : settings.get(HssSettings.DATABASES)) {
            if (!names.add(extra.getKey()) || !urls.add(extra.getValue())) {
                throw new SettingsException(HssSettings.DATABASES.key() + ": " + extra.getKey()
                        + " repeats the name or the URL of another HSS");
            }
        }
        List<Map.Entry<String, Expression>> rules = settings.get(HssSettings.PLACEMENT);
        for (Map.Entry<String, Expression> rule : rules) {
            if (!names.contains(rule.getKey())) {
                throw new SettingsException(HssSettings.PLACEMENT.key() + " names " + rule.getKey()
                        + ", but the HSS databases are " + String.join(", ", names));
            }
        }
        return privateId -> rules.stream()
                .filter(rule -> rule.getValue().isFoundIn(privateId))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(HssSettings.MAIN);
    }

    Identities identities() {
        return identities;
    }

    /** Whether the subscribers are managed here. */
    boolean isPresent() {
        return subscribers != null;
    }

    /** The HSS that answers queries, built-in or outside. */
    Optional<Hss> lookup() {
        return Optional.ofNullable(hss);
    }

    Hss hss() {
        return Objects.requireNonNull(hss, "This node has no HSS");
    }

    Subscribers subscribers() {
        return Objects.requireNonNull(subscribers, "This node has no HSS");
    }

    Importer importer() {
        return new Importer(subscribers(), identities);
    }

    Exporter exporter() {
        return new Exporter(subscribers(), identities);
    }

    @Override
    public void close() {
        closers.forEach(Runnable::run);
    }
}

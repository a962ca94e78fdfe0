package waypost.app;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.hss.Hss;
import waypost.hss.HssSettings;
import waypost.hss.Slf;
import waypost.hss.Subscribers;
import waypost.hss.aka.SimVault;
import waypost.hss.store.StoredHss;
import waypost.hss.store.StoredSubscribers;
import waypost.identity.Identities;
import waypost.ifc.Expression;
import waypost.provisioning.Exporter;
import waypost.provisioning.Importer;
import waypost.proxy.NodeAddress;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.sip.HostPort;
import waypost.sip.Uri;
import waypost.storage.Database;
import waypost.storage.DatabaseUrl;
import waypost.storage.Storage;
import waypost.storage.StorageSettings;

/** The HSS databases behind their SLF. By default, only a node with an I-CSCF or an S-CSCF has them. */
final class HssModule implements Module {
    private final Identities identities;
    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final @Nullable Hss hss;
    private final @Nullable Subscribers subscribers;

    HssModule(Basics basics, StorageModule storage) {
        Settings settings = basics.settings();
        NodeAddress address = new NodeAddress(settings);
        int port = settings.get(NodeSettings.PORT);
        identities = Identities.from(
                settings,
                settings.get(NodeSettings.DOMAIN),
                uri -> address.isLocal(
                        uri.port() == HostPort.NO_PORT ? Uri.sip("", new HostPort(uri.host(), port)) : uri));
        if (!settings.get(HssSettings.ALWAYS) && !basics.runs(RoleName.ICSCF) && !basics.runs(RoleName.SCSCF)) {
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

    boolean isPresent() {
        return hss != null;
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

package waypost.app;

import waypost.config.Settings;
import waypost.proxy.NodeAddress;
import waypost.proxy.NodeSettings;
import waypost.storage.Cluster;
import waypost.storage.Database;
import waypost.storage.DatabaseUrl;
import waypost.storage.Storage;
import waypost.storage.StorageSettings;

/** Opens the node's database. */
final class StorageModule implements Module {
    private final Storage storage;
    private final Cluster cluster;

    StorageModule(Basics basics) {
        Settings settings = basics.settings();
        NodeAddress address = new NodeAddress(settings);
        storage = Storage.open(
                DatabaseUrl.of(settings, basics.dataFolder()),
                Storage.Options.from(settings, "main", basics.scheduler(), basics.meters()));
        cluster = storage.cluster(
                address.host() + ":" + settings.get(NodeSettings.PORT),
                settings.get(StorageSettings.LEASE),
                basics.scheduler());
    }

    Database database() {
        return storage;
    }

    Cluster cluster() {
        return cluster;
    }

    @Override
    public void close() {
        storage.close();
    }
}

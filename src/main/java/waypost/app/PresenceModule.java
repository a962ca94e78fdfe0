package waypost.app;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import waypost.events.WatcherPolicy;
import waypost.hss.Hss;
import waypost.mmtel.simservs.SimservsReader;
import waypost.presence.PresenceService;
import waypost.presence.PresenceSettings;
import waypost.presence.PresenceView;
import waypost.presence.state.Eraser;
import waypost.presence.users.Directory;
import waypost.presence.users.HssAccounts;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.storage.Database;
import waypost.xcap.Accounts;
import waypost.xcap.Gate;
import waypost.xcap.Usage;
import waypost.xcap.XcapServlet;

/** Wires the presence server and XCAP. */
final class PresenceModule implements Module {
    private final Basics basics;
    private final Database database;
    private final Directory directory;
    private final Accounts accounts;
    private final @Nullable PresenceService presence;
    private final List<Consumer<String>> erasureListeners = new ArrayList<>();

    PresenceModule(Basics basics, Node node, StorageModule storage, HssModule hss, ServletContext web) {
        Hss subscribers = hss.lookup().orElse(null);
        this.basics = basics;
        database = storage.database();
        directory = new Directory(hss.identities(), subscribers);
        accounts = new HssAccounts(directory, subscribers);
        presence = basics.runs(RoleName.PRESENCE) ? install(node, storage, subscribers, web) : null;
        if (hss.isPresent()) {
            Eraser eraser = new Eraser(
                    database.bus(),
                    user -> basics.scheduler().execute(() -> erasureListeners.forEach(each -> each.accept(user))));
            hss.subscribers().onRelease(eraser::erase);
        }
    }

    private PresenceService install(Node node, StorageModule storage, @Nullable Hss subscribers, ServletContext web) {
        PresenceService service = new PresenceService(
                basics.settings(),
                node,
                new PresenceService.Storage(storage.database(), storage.cluster()),
                directory,
                basics.clock(),
                basics.meters());
        node.provide(RoleName.PRESENCE, service.rules());
        if (subscribers != null) {
            subscribers.listen(service.hssListener());
        }
        erasureListeners.add(service::erased);
        List<Usage> usages = new ArrayList<>(service.usages());
        if (basics.runs(RoleName.MMTEL)) {
            // Only for xcap-caps: these documents have a servlet of their own.
            usages.add(new SimservsReader(directory.identities()).usage());
        }
        Gate gate =
                new Gate(accounts, basics.settings().get(PresenceSettings.XCAP_PROXIES), node.domain(), basics.clock());
        web.addServlet("xcap", new XcapServlet(gate, service.documents(), usages))
                .addMapping(XcapServlet.ROOT + "*");
        return service;
    }

    Accounts accounts() {
        return accounts;
    }

    WatcherPolicy watcherPolicy() {
        return presence != null
                ? presence.watcherPolicy()
                : PresenceService.watcherPolicy(
                        basics.settings(), database, directory, basics.scheduler(), basics.clock());
    }

    /** Names, on the SIP thread, each identity whose XCAP documents any node has erased. */
    void onErased(Consumer<String> listener) {
        erasureListeners.add(listener);
        database.bus().subscribe(Eraser.TOPIC, listener, () -> {});
    }

    /** Empty on a node without the presence role. */
    Optional<PresenceView> view() {
        return Optional.ofNullable(presence).map(PresenceService::view);
    }
}

package waypost.app;

import java.util.Optional;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import waypost.hss.Hss;
import waypost.presence.PresenceService;
import waypost.presence.PresenceSettings;
import waypost.presence.PresenceView;
import waypost.presence.state.Eraser;
import waypost.presence.users.Directory;
import waypost.presence.users.HssAccounts;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.xcap.Gate;
import waypost.xcap.XcapServlet;

/** Wires the presence server and XCAP. */
final class PresenceModule implements Module {
    private final @Nullable PresenceService presence;

    PresenceModule(Basics basics, Node node, StorageModule storage, HssModule hss, ServletContext web) {
        presence = basics.runs(RoleName.PRESENCE) ? install(basics, node, storage, hss, web) : null;
        if (hss.isPresent()) {
            Eraser eraser = new Eraser(
                    storage.database().bus(),
                    user -> basics.scheduler()
                            .execute(() -> Optional.ofNullable(presence).ifPresent(here -> here.erased(user))));
            hss.subscribers().onRelease(eraser::erase);
        }
    }

    private static PresenceService install(
            Basics basics, Node node, StorageModule storage, HssModule hss, ServletContext web) {
        Hss subscribers = hss.lookup().orElse(null);
        Directory directory = new Directory(hss.identities(), subscribers);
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
        Gate gate = new Gate(
                new HssAccounts(directory, subscribers),
                basics.settings().get(PresenceSettings.XCAP_PROXIES),
                node.domain(),
                basics.clock());
        web.addServlet("xcap", new XcapServlet(gate, service.documents(), service.usages()))
                .addMapping(XcapServlet.ROOT + "*");
        return service;
    }

    /** Empty on a node without the presence role. */
    Optional<PresenceView> view() {
        return Optional.ofNullable(presence).map(PresenceService::view);
    }
}

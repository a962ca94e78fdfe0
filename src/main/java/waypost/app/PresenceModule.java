package waypost.app;

import java.util.Optional;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import waypost.hss.Hss;
import waypost.presence.PresenceService;
import waypost.presence.PresenceSettings;
import waypost.presence.PresenceView;
import waypost.presence.users.Directory;
import waypost.presence.users.HssAccounts;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.xcap.Gate;
import waypost.xcap.XcapServlet;

/** Wires the presence server and XCAP. */
final class PresenceModule implements Module {
    private final @Nullable PresenceView view;

    PresenceModule(Basics basics, Node node, StorageModule storage, HssModule hss, ServletContext web) {
        if (!basics.runs(RoleName.PRESENCE)) {
            view = null;
            return;
        }
        Hss subscribers = hss.isPresent() ? hss.hss() : null;
        Directory directory = new Directory(hss.identities(), subscribers);
        PresenceService presence = new PresenceService(
                basics.settings(),
                node,
                new PresenceService.Storage(storage.database(), storage.cluster()),
                directory,
                basics.clock(),
                basics.meters());
        node.install(RoleName.PRESENCE, presence.role());
        Gate gate = new Gate(
                new HssAccounts(directory, subscribers),
                basics.settings().get(PresenceSettings.XCAP_PROXIES),
                node.domain(),
                basics.clock());
        web.addServlet("xcap", new XcapServlet(gate, presence.documents(), presence.usages())).addMapping(XcapServlet.ROOT + "*");
        view = presence.view();
    }

    /** Empty on a node without the presence role. */
    Optional<PresenceView> view() {
        return Optional.ofNullable(view);
    }
}

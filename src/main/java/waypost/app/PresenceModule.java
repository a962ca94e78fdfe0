package waypost.app;

import java.util.Optional;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import waypost.presence.PresenceView;
import waypost.proxy.Node;

/** Wires the presence server and XCAP. */
final class PresenceModule implements Module {
    private @Nullable PresenceView view;

    PresenceModule(Basics basics, Node node, StorageModule storage, HssModule hss, ServletContext web) {}

    /** Empty on a node without the presence role. */
    Optional<PresenceView> view() {
        return Optional.ofNullable(view);
    }
}

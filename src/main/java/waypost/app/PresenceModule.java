package waypost.app;

import javax.servlet.ServletContext;
import waypost.proxy.Node;

/** Wires one part of the product. */
final class PresenceModule implements Module {
    PresenceModule(Basics basics, Node node, StorageModule storage, HssModule hss, ServletContext web) {}
}

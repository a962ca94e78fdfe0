package waypost.app;

import waypost.proxy.Node;

/** Wires one part of the product. */
final class IcscfModule implements Module {
    IcscfModule(Basics basics, Node node, HssModule hss, RoutingModule routing) {}
}

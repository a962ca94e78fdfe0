package waypost.app;

import waypost.proxy.Node;

/** Wires one part of the product. */
final class ScscfModule implements Module {
    ScscfModule(
            Basics basics, Node node, StorageModule storage, HssModule hss, RoutingModule routing, MediaModule media) {}
}

package waypost.app;

import waypost.proxy.Node;

/** Wires one part of the product. */
final class PcscfModule implements Module {
    PcscfModule(
            Basics basics, Node node, StorageModule storage, HssModule hss, RoutingModule routing, MediaModule media) {}
}

package waypost.app;

import waypost.proxy.Node;

/** Wires one part of the product. */
final class ThigModule implements Module {
    ThigModule(Basics basics, Node node, RoutingModule routing) {}
}

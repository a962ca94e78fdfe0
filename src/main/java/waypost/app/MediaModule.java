package waypost.app;

import waypost.proxy.Node;

/** Wires one part of the product. */
final class MediaModule implements Module {
    MediaModule(Basics basics, Node node) {}
}

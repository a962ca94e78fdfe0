package waypost.app;

import javax.servlet.ServletContext;
import waypost.proxy.Node;

/** Wires one part of the product. */
final class AdminModule implements Module {
    AdminModule(Basics basics, Node node, ServletContext web, Parts parts) {}
}

package waypost.app;

import java.util.concurrent.CompletableFuture;
import waypost.net.Locator;
import waypost.net.Refusal;
import waypost.proxy.NodeAddress;

/** Wires one part of the product. */
final class RoutingModule implements Module {
    RoutingModule(Basics basics, NodeAddress address) {}

    Locator locator() {
        return uri -> CompletableFuture.failedFuture(new Refusal(404, "no-route", "No route to " + uri));
    }
}

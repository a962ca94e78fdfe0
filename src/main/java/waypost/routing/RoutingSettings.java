package waypost.routing;

/** Settings of this package. */
public final class RoutingSettings {
    private RoutingSettings() {}
}

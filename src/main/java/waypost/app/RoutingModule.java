package waypost.app;

import io.micrometer.core.instrument.Gauge;
import waypost.config.Settings;
import waypost.net.Locator;
import waypost.proxy.NodeAddress;
import waypost.routing.Dns;
import waypost.routing.Exit;
import waypost.routing.NextHops;
import waypost.routing.NumberRouter;
import waypost.thig.ThigSettings;

/** Wires the search for next hops. */
final class RoutingModule implements Module {
    private final Dns dns;
    private final Locator locator;
    private final NumberRouter numbers;
    private final Exit exit;

    RoutingModule(Basics basics, NodeAddress address) {
        Settings settings = basics.settings();
        dns = new Dns(settings);
        locator = new NextHops(settings, address, dns);
        numbers = new NumberRouter(settings, dns);
        exit = new Exit(settings, address, settings.get(ThigSettings.MODE) != ThigSettings.Mode.OFF);
        Gauge.builder("waypost.dns.cached", dns, Dns::size).register(basics.meters());
    }

    Locator locator() {
        return locator;
    }

    NumberRouter numbers() {
        return numbers;
    }

    Exit exit() {
        return exit;
    }

    @Override
    public void close() {
        dns.close();
    }
}

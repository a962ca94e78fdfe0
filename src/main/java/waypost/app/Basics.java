package waypost.app;

import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import waypost.config.Settings;
import waypost.keys.KeyRing;
import waypost.net.Scheduler;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;

/** What every part of a node may need. */
record Basics(
        Settings settings, Path dataFolder, Clock clock, Scheduler scheduler, KeyRing keys, MeterRegistry meters) {

    /** Whether the settings give this node a role. */
    boolean runs(RoleName role) {
        return settings.get(NodeSettings.ROLES).contains(role);
    }
}

package waypost.app;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.container.Container;
import waypost.keys.KeyRing;
import waypost.proxy.NodeAddress;
import waypost.proxy.Peers;
import waypost.transport.SipThread;

/** Builds the node when the WAR is deployed, and stops it when the WAR is removed. */
public final class Application implements ServletContextListener {
    private final SipThread thread = new SipThread();
    private final Modules modules = new Modules();

    @Override
    public void contextInitialized(ServletContextEvent event) {
        ServletContext web = event.getServletContext();
        Launch launch = web.getAttribute(Launch.class.getName()) instanceof Launch given
                ? given
                : Launch.fromSystemProperties();
        try {
            build(launch.settings(), launch.dataFolder(), web);
        } catch (RuntimeException e) {
            launch.onFailure().accept(e);
        }
    }

    private void build(Settings settings, Path dataFolder, ServletContext web) {
        MeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        new JvmMemoryMetrics().bindTo(meters);
        thread.bindTo(meters);
        NodeAddress address = new NodeAddress(settings);
        Peers peers = new Peers(settings);
        Container container = new Container(settings, address, peers, thread, meters);
        Basics basics = new Basics(
                settings, created(dataFolder), Clock.systemUTC(), thread, KeyRing.from(settings, dataFolder), meters);
        container.attach(modules.build(basics, address, peers, container, thread, web), web);
    }

    private static Path created(Path folder) {
        try {
            return Files.createDirectories(folder);
        } catch (IOException e) {
            throw new SettingsException(
                    "Cannot use " + folder + " as the data folder: "
                            + e.getClass().getSimpleName() + ". Name another with --data.",
                    e);
        }
    }

    @Override
    public void contextDestroyed(ServletContextEvent event) {
        modules.beforeStop();
        thread.close();
        modules.close();
    }
}

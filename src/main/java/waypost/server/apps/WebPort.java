package waypost.server.apps;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.catalina.Host;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.ExpandWar;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.valves.ErrorReportValve;
import waypost.admin.access.AdminToken;
import waypost.apps.AppSettings;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.net.Addresses;
import waypost.server.host.HttpConnector;

/**
 * The Tomcat that applications run in. It has a port of its own, since a browser lets a script on the console's port act
 * as whoever is signed in there.
 */
final class WebPort {
    private final Tomcat tomcat = new Tomcat();

    WebPort(Path scratch, AdminToken token) {
        ExpandWar.delete(scratch.toFile());
        tomcat.setBaseDir(scratch.toString());
        tomcat.enableNaming();
        host().setAutoDeploy(false);
        ErrorReportValve errors = new ErrorReportValve();
        errors.setShowReport(false);
        errors.setShowServerInfo(false);
        host().getPipeline().addValve(errors);
        host().getPipeline().addValve(new ConsoleSecretsValve(token));
        try {
            Files.createDirectories(host().getAppBaseFile().toPath());
            tomcat.start();
        } catch (IOException | LifecycleException e) {
            throw new SettingsException("Cannot unpack applications in " + scratch + ": " + e.getMessage(), e);
        }
    }

    Host host() {
        return tomcat.getHost();
    }

    Path unpack(Path war) {
        String folder = war.getFileName().toString().replaceFirst("\\.[^.]*$", "");
        if (Files.exists(host().getAppBaseFile().toPath().resolve(folder))) {
            throw new DeploymentException("Another file in the folder is also called " + folder + ".");
        }
        try {
            URL archive = URI.create("jar:" + war.toUri() + "!/").toURL();
            return Path.of(ExpandWar.expand(host(), archive, folder));
        } catch (IOException | IllegalArgumentException e) {
            throw new DeploymentException("It cannot be unpacked", e);
        }
    }

    /** Opens the port, unless it is open, and returns its number. */
    int open(InetSocketAddress console, Settings settings) {
        Connector[] open = tomcat.getService().findConnectors();
        if (open.length > 0) {
            return open[0].getLocalPort();
        }
        InetSocketAddress address = new InetSocketAddress(
                console.getAddress(), settings.get(AppSettings.HTTP_PORT).orElse(0));
        try {
            if (address.equals(console)) {
                throw new SettingsException("That is the console's port");
            }
            Connector connector = HttpConnector.at(address, settings);
            tomcat.getService().addConnector(connector);
            return connector.getLocalPort();
        } catch (SettingsException e) {
            throw new SettingsException(
                    "Cannot listen for the applications' HTTP on " + Addresses.hostPort(address)
                            + ", which is in use. Change " + AppSettings.HTTP_PORT.key() + ".",
                    e);
        }
    }
}

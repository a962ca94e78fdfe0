package waypost.server.host;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Optional;
import javax.servlet.ServletContext;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.Service;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.session.StandardManager;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.valves.ErrorReportValve;
import org.apache.tomcat.util.modeler.Registry;
import org.apache.tomcat.util.scan.StandardJarScanner;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import waypost.app.Launch;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.proxy.Node;
import waypost.server.apps.ApplicationHost;

/** One node: Tomcat 9 hosting Restcomm's core, with the WAR deployed from its {@code web.xml} and {@code sip.xml}. */
public final class Server implements AutoCloseable {
    private final Tomcat tomcat = new Tomcat();
    private final SipHost sip = new SipHost();
    private final Path scratch;
    private @Nullable RuntimeException failure;
    private @Nullable ApplicationHost applications;

    private Server(Path scratch) {
        this.scratch = scratch;
    }

    /** Returns once SIP and HTTP are served. */
    public static Server start(Path war, Settings settings, Path dataFolder, InetSocketAddress http) {
        Registry.disableRegistry();
        Connector connector = HttpConnector.at(http, settings);
        Optional<Connector> ut = UtPort.connector(settings);
        SipDescriptor descriptor = SipDescriptor.read(war);
        Server server = new Server(scratchFolder(dataFolder));
        try {
            Node node =
                    server.deploy(war, descriptor, new Launch(settings, dataFolder, cause -> server.failure = cause));
            server.applications = new ApplicationHost(node, settings, http);
            server.applications.deploy(dataFolder);
            ut.ifPresent(server::serveUt);
            server.tomcat.getService().addConnector(connector);
            return server;
        } catch (LifecycleException | RuntimeException e) {
            server.close();
            throw e instanceof SettingsException clear ? clear : explained(e);
        }
    }

    private void serveUt(Connector connector) {
        ServletContext war = ((StandardContext) tomcat.getHost().findChild("")).getServletContext();
        Service service = UtPort.service(connector, war);
        tomcat.getServer().addService(service);
        if (!service.getState().isAvailable()) {
            throw new SettingsException(
                    "Ut cannot be served on port " + connector.getPort() + ". Change ut.port or ut.address.");
        }
    }

    static ErrorReportValve plainErrors() {
        ErrorReportValve errors = new ErrorReportValve();
        errors.setShowReport(false);
        errors.setShowServerInfo(false);
        return errors;
    }

    private static RuntimeException explained(Exception e) {
        Throwable root = e;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return root instanceof IOException || root instanceof GeneralSecurityException
                ? new SettingsException("The node cannot start: " + root.getMessage(), e)
                : new IllegalStateException("The node cannot start", e);
    }

    private static Path scratchFolder(Path dataFolder) {
        try {
            return Files.createDirectories(dataFolder.resolve("tomcat"));
        } catch (IOException e) {
            throw new SettingsException(
                    "Cannot write to the data folder " + dataFolder + " ("
                            + e.getClass().getSimpleName() + "). Name another with --data.",
                    e);
        }
    }

    private Node deploy(Path war, SipDescriptor descriptor, Launch launch) throws LifecycleException {
        tomcat.setBaseDir(scratch.toString());
        tomcat.setAddDefaultWebXmlToWebapp(false);
        tomcat.getHost().setAutoDeploy(false);
        tomcat.getHost().getPipeline().addValve(plainErrors());

        StandardContext context = (StandardContext) tomcat.addWebapp("", war.toString());
        context.setUnpackWAR(false);
        context.setLoader(new SharedLoader(context));
        context.setJarScanner(new StandardJarScanner() {
            @Override
            public void scan(
                    org.apache.tomcat.JarScanType type,
                    javax.servlet.ServletContext web,
                    org.apache.tomcat.JarScannerCallback callback) {
                // web.xml declares all there is.
            }
        });
        context.setContainerSciFilter(".*");
        StandardManager sessions = new StandardManager();
        sessions.setPathname(null);
        context.setManager(sessions);
        Tomcat.addDefaultMimeTypeMappings(context);
        context.getServletContext().setAttribute(Launch.class.getName(), launch);

        tomcat.start();
        if (failure != null) {
            throw failure;
        }
        if (!context.getState().isAvailable()) {
            throw new IllegalStateException("The WAR was not deployed; the log above says why");
        }
        sip.deploy(descriptor, context.getServletContext());
        return (Node) context.getServletContext().getAttribute(Node.class.getName());
    }

    @Override
    public void close() {
        if (applications != null) {
            applications.close();
        }
        try {
            tomcat.stop();
            tomcat.destroy();
        } catch (LifecycleException e) {
            LoggerFactory.getLogger(Server.class).warn("Tomcat did not stop cleanly", e);
        }
        sip.stop();
    }
}

package waypost.server.host;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import org.apache.catalina.Service;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.core.StandardEngine;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.core.StandardService;
import org.apache.catalina.session.StandardManager;
import org.apache.catalina.startup.Tomcat;
import waypost.config.Settings;
import waypost.mmtel.MmtelSettings;
import waypost.proxy.NodeSettings;

/** The port for handsets. It has an engine of its own with one servlet, so no path or Host leads from it to the console. */
final class UtPort {
    private static final String NAME = "ut";

    private UtPort() {}

    /** Empty if the settings ask for none. */
    static Optional<Connector> connector(Settings settings) {
        InetAddress address = settings.get(MmtelSettings.UT_ADDRESS).orElse(settings.get(NodeSettings.ADDRESS));
        return settings.get(MmtelSettings.UT_PORT)
                .map(port -> HttpConnector.at(
                        new InetSocketAddress(address, port), NAME, settings.get(MmtelSettings.UT_TLS), settings));
    }

    /** Serves the servlet that the WAR has left in its context. */
    static Service service(Connector connector, ServletContext war) {
        StandardContext context = new StandardContext();
        context.setPath("");
        context.addLifecycleListener(new Tomcat.FixContextListener());
        context.setLoader(new SharedLoader(context));
        StandardManager sessions = new StandardManager();
        sessions.setPathname(null);
        context.setManager(sessions);
        Tomcat.addServlet(context, NAME, (Servlet) war.getAttribute(MmtelSettings.UT_PORT.key()))
                .addMapping("/*");

        StandardHost host = new StandardHost();
        host.setName(NAME);
        host.getPipeline().addValve(Server.plainErrors());
        host.addChild(context);

        StandardEngine engine = new StandardEngine();
        engine.setName(NAME);
        engine.setDefaultHost(NAME);
        engine.addChild(host);

        StandardService service = new StandardService();
        service.setName(NAME);
        service.setContainer(engine);
        service.addConnector(connector);
        return service;
    }
}

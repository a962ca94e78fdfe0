package waypost.server.apps.container;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.naming.Context;
import javax.naming.NameNotFoundException;
import javax.naming.NamingException;
import javax.servlet.RequestDispatcher;
import javax.servlet.ServletContext;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.apache.catalina.Host;
import org.apache.catalina.core.ApplicationContext;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.servlets.DefaultServlet;
import org.apache.catalina.startup.Constants;
import org.apache.catalina.startup.ContextConfig;
import org.apache.catalina.startup.Tomcat;
import org.apache.juli.logging.Log;
import org.apache.naming.ContextAccessController;
import org.apache.tomcat.util.scan.StandardJarScanner;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.MobicentsSipServlet;
import org.mobicents.servlet.sip.core.session.SipRequestDispatcher;
import waypost.server.apps.DeploymentException;

/** The application as Tomcat runs it: its class loader, its {@code web.xml}, and the one ServletContext of both sides. */
final class WebContext extends StandardContext {
    private static final Set<String> BUILT_IN = Set.of("default", "jsp");

    private @Nullable Application application;
    private @Nullable Throwable firstError;

    WebContext(Path folder, ClassLoader api) {
        setDocBase(folder.toString());
        setParentClassLoader(api);
        setFailCtxIfServletStartFails(true);
        // These look for leaks after a redeployment, by reflection that Java 17 forbids. Nothing is redeployed.
        setClearReferencesObjectStreamClassCaches(false);
        setClearReferencesRmiTargets(false);
        setClearReferencesThreadLocals(false);
        ContextConfig config = new ContextConfig();
        config.setDefaultWebXml(Constants.NoDefaultWebXml);
        addLifecycleListener(config);
        StandardJarScanner ownJars = new StandardJarScanner();
        ownJars.setScanClassPath(false);
        ownJars.setScanManifest(false);
        setJarScanner(ownJars);
        Tomcat.addDefaultMimeTypeMappings(this);
        Tomcat.addServlet(this, "default", DefaultServlet.class.getName()).setOverridable(true);
        Tomcat.addServlet(this, "jsp", new NoJsp()).setOverridable(true);
        addServletMappingDecoded("/", "default");
        addServletMappingDecoded("*.jsp", "jsp", true);
        addServletMappingDecoded("*.jspx", "jsp", true);
        addWelcomeFile("index.html");
        setReplaceWelcomeFiles(true);
    }

    void start(Host host, String path, Application sip) {
        application = sip;
        setName(path);
        setPath(path);
        setInstanceManager(sip.injector());
        host.addChild(this);
        if (!getState().isAvailable()) {
            throw firstError == null
                    ? new DeploymentException("Its web side did not start; the log says why.")
                    : DeploymentException.of("Its web side did not start", firstError);
        }
    }

    boolean hasPages() {
        return findFilterMaps().length > 0
                || Arrays.stream(findChildren()).anyMatch(servlet -> !BUILT_IN.contains(servlet.getName()))
                || Arrays.stream(getResources().list("/")).anyMatch(file -> !file.matches("(WEB|META)-INF"));
    }

    /** The SIP side starts between the listeners of {@code web.xml} and its servlets, so that each finds the other. */
    @Override
    public boolean listenerStart() {
        Application sip = Objects.requireNonNull(application);
        bindInJndi(sip);
        sip.register();
        sip.getListeners().create();
        if (!super.listenerStart()) {
            return false;
        }
        sip.getListeners().announceContext();
        sip.getListeners().initServlets();
        return true;
    }

    @Override
    public boolean listenerStop() {
        Objects.requireNonNull(application).getListeners().destroy();
        return super.listenerStop();
    }

    /** JSR 289 18.2.5: {@code java:comp/env/sip/APP-NAME/SipFactory}, and so on. */
    @SuppressWarnings("BanJNDI")
    private void bindInJndi(Application sip) {
        String owner = getNamingContextListener().getName();
        ContextAccessController.setWritable(owner, getNamingToken());
        try {
            Context own = folder(folder(getNamingContextListener().getEnvContext(), "sip"), sip.getApplicationName());
            for (Map.Entry<Class<?>, Object> resource : sip.resources().entrySet()) {
                own.rebind(resource.getKey().getSimpleName(), resource.getValue());
            }
        } catch (NamingException e) {
            throw new DeploymentException("Its JNDI names cannot be bound", e);
        } finally {
            ContextAccessController.setReadOnly(owner);
        }
    }

    @SuppressWarnings("BanJNDI") // Tomcat's in-memory context, by names that the descriptor has checked.
    private static Context folder(Context parent, String name) throws NamingException {
        try {
            return (Context) parent.lookup(name);
        } catch (NameNotFoundException e) {
            return parent.createSubcontext(name);
        }
    }

    @Override
    public ServletContext getServletContext() {
        if (context == null) {
            context = new ApplicationContext(this) {
                @Override
                public @Nullable RequestDispatcher getNamedDispatcher(String name) {
                    MobicentsSipServlet servlet = application == null ? null : application.findSipServletByName(name);
                    return servlet == null ? super.getNamedDispatcher(name) : new SipRequestDispatcher(servlet);
                }
            };
        }
        return super.getServletContext();
    }

    /** Tomcat logs what a listener, a filter or a servlet threw at its start, and passes on only that something did. */
    @Override
    public Log getLogger() {
        Log log = super.getLogger();
        return (Log) Proxy.newProxyInstance(
                Log.class.getClassLoader(), new Class<?>[] {Log.class}, (proxy, method, arguments) -> {
                    if (firstError == null
                            && "error".equals(method.getName())
                            && arguments[arguments.length - 1] instanceof Throwable t) {
                        firstError = t;
                    }
                    return method.invoke(log, arguments);
                });
    }

    /** Without it, a page's source would be served as text. */
    private static final class NoJsp extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setStatus(HttpServletResponse.SC_NOT_IMPLEMENTED);
            response.setContentType("text/plain");
            response.getWriter().println("Waypost compiles no JSP. Precompile the page, or use a servlet.");
        }
    }
}

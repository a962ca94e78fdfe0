package waypost.server.apps.container;

import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.EventListener;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.naming.NamingException;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletContextEvent;
import javax.servlet.sip.SipServletRequest;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.SipContext;
import org.mobicents.servlet.sip.core.session.SipListenersHolder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.server.apps.DeploymentException;

/** The application's SIP servlets and listeners, from their making to their end. Call it with the WAR's class loader. */
final class Components extends SipListenersHolder {
    private static final Logger LOG = LoggerFactory.getLogger(Components.class);

    private final Descriptor descriptor;
    private final Injector injector;
    private final Failures failures;
    private final Map<String, GuardedServlet> servlets = new LinkedHashMap<>();
    private final Deque<Runnable> undo = new ArrayDeque<>();
    private @Nullable Method keyMethod;

    Components(SipContext context, Descriptor descriptor, Injector injector, Failures failures) {
        super(context);
        this.descriptor = descriptor;
        this.injector = injector;
        this.failures = failures;
    }

    Map<String, GuardedServlet> servlets() {
        return servlets;
    }

    @Nullable
    Method keyMethod() {
        return keyMethod;
    }

    /** Makes every instance. No servlet is initialized yet. */
    void create() {
        ClassLoader loader = sipContext.getSipContextClassLoader();
        for (Descriptor.Servlet declared : descriptor.servlets.values()) {
            SipServlet servlet = make("servlet", declared.className(), SipServlet.class, loader);
            servlets.put(
                    declared.name(), new GuardedServlet(declared, servlet, sipContext.getServletContext(), failures));
        }
        loadListeners(descriptor.listeners.toArray(String[]::new), loader);
        Map.Entry<String, String> key = descriptor.keyMethod;
        if (key != null) {
            try {
                keyMethod = loader.loadClass(key.getKey()).getDeclaredMethod(key.getValue(), SipServletRequest.class);
                keyMethod.setAccessible(true);
            } catch (ReflectiveOperationException e) {
                throw new DeploymentException("The @SipApplicationKey method cannot be loaded", e);
            }
        }
    }

    /** A servlet that is also a listener has one instance for both. */
    @Override
    public boolean loadListeners(String[] classNames, ClassLoader loader) {
        for (String className : classNames) {
            EventListener listener = servlets.values().stream()
                    .map(GuardedServlet::servlet)
                    .filter(servlet -> servlet.getClass().getName().equals(className))
                    .filter(EventListener.class::isInstance)
                    .map(EventListener.class::cast)
                    .findFirst()
                    .orElseGet(() -> make("listener", className, EventListener.class, loader));
            try {
                addListenerToBunch(listener);
            } catch (IllegalArgumentException e) {
                throw new DeploymentException("The listener " + className + " cannot be added", e);
            }
        }
        return true;
    }

    private <T> T make(String kind, String className, Class<T> type, ClassLoader loader) {
        try {
            Class<?> found = loader.loadClass(className);
            if (!type.isAssignableFrom(found)) {
                throw new DeploymentException("The " + kind + " " + className + " is no " + type.getName() + ".");
            }
            T instance = type.cast(injector.newInstance(found));
            undo.push(() -> injector.destroyInstance(instance));
            return instance;
        } catch (ReflectiveOperationException | NamingException | LinkageError e) {
            throw new DeploymentException("The " + kind + " " + className + " cannot be made", e);
        }
    }

    void announceContext() {
        ServletContextEvent event = new ServletContextEvent(sipContext.getServletContext());
        for (ServletContextListener listener : getServletContextListeners()) {
            try {
                listener.contextInitialized(event);
            } catch (RuntimeException | LinkageError e) {
                throw new DeploymentException(
                        "The listener " + listener.getClass().getName() + " did not start", e);
            }
            undo.push(() -> listener.contextDestroyed(event));
        }
    }

    /** Listeners hear of a servlet only when all are ready, since they may send requests that any of them handles. */
    void initServlets() {
        ServletContext context = sipContext.getServletContext();
        List<GuardedServlet> inOrder = servlets.values().stream()
                .sorted(Comparator.comparingInt(GuardedServlet::getLoadOnStartup))
                .toList();
        for (GuardedServlet each : inOrder) {
            try {
                each.servlet().init(each);
            } catch (ServletException | RuntimeException | LinkageError e) {
                throw new DeploymentException("The servlet " + each.getName() + " did not start", e);
            }
            undo.push(each.servlet()::destroy);
        }
        for (GuardedServlet each : inOrder) {
            SipServletContextEvent event = new SipServletContextEvent(context, each.servlet());
            getSipServletsListeners().forEach(listener -> listener.servletInitialized(event));
        }
    }

    /** Ends what has started, last first. */
    void destroy() {
        while (!undo.isEmpty()) {
            try {
                undo.pop().run();
            } catch (RuntimeException | LinkageError e) {
                LOG.warn("A servlet or a listener of {} threw as it was destroyed", descriptor.name, e);
            }
        }
    }
}

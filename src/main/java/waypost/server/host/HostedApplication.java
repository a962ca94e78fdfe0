package waypost.server.host;

import java.lang.reflect.Method;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.servlet.ServletContext;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServlet;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.annotation.ConcurrencyControlMode;
import org.mobicents.servlet.sip.core.MobicentsSipServlet;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.mobicents.servlet.sip.core.SipContext;
import org.mobicents.servlet.sip.core.SipContextEvent;
import org.mobicents.servlet.sip.core.SipListeners;
import org.mobicents.servlet.sip.core.SipManager;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletRequest;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletResponse;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.core.session.SipListenersHolder;
import org.mobicents.servlet.sip.core.timers.ProxyTimerService;
import org.mobicents.servlet.sip.core.timers.ProxyTimerServiceImpl;
import org.mobicents.servlet.sip.message.SipFactoryFacade;
import org.mobicents.servlet.sip.message.SipFactoryImpl;

/**
 * The host's {@code SipContext}, through an {@link Adapter}. The application runs on one thread and in the host's class
 * loader, so entering and leaving it take no lock and switch nothing.
 */
final class HostedApplication {
    private static final long PURGE_MILLIS = 1_000;

    private final SipDescriptor descriptor;
    private final ServletContext web;
    private final SipApplicationDispatcher dispatcher;
    private final Map<String, HostedServlet> servlets = new LinkedHashMap<>();
    private final SipContext context = Adapter.of(SipContext.class, this);
    private final SipManager manager;
    private final SipListeners listeners;
    private final SipFactory factory;
    private final ProxyTimerServiceImpl proxyTimers;

    HostedApplication(SipDescriptor descriptor, ServletContext web, SipApplicationDispatcher dispatcher) {
        this.descriptor = descriptor;
        this.web = web;
        this.dispatcher = dispatcher;
        SipFactoryImpl containerFactory = (SipFactoryImpl) dispatcher.getSipFactory();
        HostedSessions sessions = new HostedSessions();
        sessions.setSipFactoryImpl(containerFactory);
        sessions.setContainer(context);
        manager = Adapter.of(SipManager.class, sessions);
        listeners = new SipListenersHolder(context) {
            @Override
            public boolean loadListeners(String[] names, ClassLoader loader) {
                return names.length == 0;
            }
        };
        factory = new SipFactoryFacade(containerFactory, context);
        proxyTimers = new ProxyTimerServiceImpl(descriptor.applicationName());
        descriptor.servletClasses().forEach((name, type) -> servlets.put(name, new HostedServlet(name, type, web)));
    }

    /** Deploys the application, and starts its servlets, the main one last. */
    void start() {
        // A cancelled timer C would hold its session until it was due.
        proxyTimers.schedule(
                new java.util.TimerTask() {
                    @Override
                    public void run() {
                        proxyTimers.purge();
                    }
                },
                PURGE_MILLIS,
                PURGE_MILLIS);
        web.setAttribute(SipServlet.SIP_FACTORY, factory);
        dispatcher.addSipApplication(descriptor.applicationName(), context);
        servlets.values().stream()
                .sorted(Comparator.comparing(servlet -> servlet.getName().equals(descriptor.mainServlet())))
                .forEach(HostedServlet::init);
    }

    void stop() {
        proxyTimers.stop();
    }

    public String getApplicationName() {
        return descriptor.applicationName();
    }

    public boolean isMainServlet() {
        return true;
    }

    public String getServletHandler() {
        return descriptor.mainServlet();
    }

    public int getSipApplicationSessionTimeout() {
        return descriptor.sessionMinutes();
    }

    public @Nullable MobicentsSipServlet findSipServletByName(String name) {
        return servlets.get(name);
    }

    public Map<String, MobicentsSipServlet> getChildrenMap() {
        return Collections.unmodifiableMap(servlets);
    }

    public ServletContext getServletContext() {
        return web;
    }

    public ClassLoader getSipContextClassLoader() {
        return web.getClassLoader();
    }

    public SipApplicationDispatcher getSipApplicationDispatcher() {
        return dispatcher;
    }

    public SipManager getSipManager() {
        return manager;
    }

    public SipListeners getListeners() {
        return listeners;
    }

    public SipFactory getSipFactoryFacade() {
        return factory;
    }

    public ProxyTimerService getProxyTimerService() {
        return proxyTimers;
    }

    public ConcurrencyControlMode getConcurrencyControlMode() {
        return ConcurrencyControlMode.None;
    }

    public @Nullable Method getSipApplicationKeyMethod() {
        return null;
    }

    public boolean isPackageProtectionEnabled() {
        return false;
    }

    public boolean notifySipContextListeners(SipContextEvent event) {
        return true;
    }

    /** {@code sip.xml} has no security constraints: the roles authenticate. */
    public boolean authorize(MobicentsSipServletRequest request) {
        return true;
    }

    public void enterSipApp(
            MobicentsSipApplicationSession application,
            MobicentsSipSession session,
            boolean checkThread,
            boolean managed) {}

    public void exitSipApp(MobicentsSipApplicationSession application, MobicentsSipSession session) {}

    public boolean enterSipAppHa(boolean startCacheActivity) {
        return false;
    }

    public void exitSipAppHa(
            MobicentsSipServletRequest request, MobicentsSipServletResponse response, boolean batchStarted) {}

    public void enterSipContext() {}

    public void exitSipContext(ClassLoader previous) {}
}

package waypost.server.apps.container;

import java.lang.reflect.Method;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import javax.servlet.ServletContext;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipSessionsUtil;
import javax.servlet.sip.TimerService;
import org.apache.catalina.Context;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.annotation.ConcurrencyControlMode;
import org.mobicents.servlet.sip.core.MobicentsSipServlet;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.mobicents.servlet.sip.core.SipContext;
import org.mobicents.servlet.sip.core.SipContextEvent;
import org.mobicents.servlet.sip.core.SipManager;
import org.mobicents.servlet.sip.core.descriptor.MobicentsSipServletMapping;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletRequest;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletResponse;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.core.session.SipSessionsUtilImpl;
import org.mobicents.servlet.sip.core.timers.DefaultSipApplicationSessionTimerService;
import org.mobicents.servlet.sip.core.timers.ProxyTimerService;
import org.mobicents.servlet.sip.core.timers.ProxyTimerServiceImpl;
import org.mobicents.servlet.sip.core.timers.SipApplicationSessionTimerService;
import org.mobicents.servlet.sip.core.timers.TimerServiceImpl;
import org.mobicents.servlet.sip.message.SipFactoryFacade;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import org.mobicents.servlet.sip.ruby.SipRubyController;
import waypost.server.host.Adapter;

/** The application's {@code SipContext}, through an {@link Adapter}. Entering it takes no lock, as on a stock Restcomm. */
final class Application {
    private final SipContext context = Adapter.of(SipContext.class, this);
    private final Descriptor descriptor;
    private final SipApplicationDispatcher dispatcher;
    private final Context web;
    private final SipManager manager;
    private final SipFactoryFacade factory;
    private final SipSessionsUtilImpl sessionsUtil;
    private final TimerServiceImpl timers;
    private final ProxyTimerService proxyTimers;
    private final SipApplicationSessionTimerService sessionTimers;
    private final Injector injector;
    private final Components components;

    Application(Descriptor descriptor, Dispatcher dispatcher, Context web, Sessions sessions, Failures failures) {
        this.descriptor = descriptor;
        this.dispatcher = dispatcher;
        this.web = web;
        SipFactoryImpl containerFactory = (SipFactoryImpl) dispatcher.getSipFactory();
        sessions.setSipFactoryImpl(containerFactory);
        sessions.setContainer(context);
        manager = Adapter.of(SipManager.class, sessions);
        factory = new SipFactoryFacade(containerFactory, context);
        sessionsUtil = new SipSessionsUtilImpl(context);
        timers = new TimerServiceImpl(dispatcher.getSipService(), descriptor.name);
        proxyTimers = new ProxyTimerServiceImpl(descriptor.name);
        sessionTimers = new DefaultSipApplicationSessionTimerService(descriptor.name);
        injector = new Injector(resources());
        components = new Components(context, descriptor, injector, failures);
    }

    /** What {@code @Resource} and JNDI give. */
    Map<Class<?>, Object> resources() {
        return Map.of(SipFactory.class, factory, TimerService.class, timers, SipSessionsUtil.class, sessionsUtil);
    }

    Injector injector() {
        return injector;
    }

    /** Joins the dispatcher, and sets the attributes of JSR 289 3.2. */
    void register() {
        ServletContext attributes = getServletContext();
        resources().forEach((type, resource) -> attributes.setAttribute(type.getName(), resource));
        attributes.setAttribute(SipServlet.SUPPORTED, List.of(dispatcher.getExtensionsSupported()));
        attributes.setAttribute(SipServlet.SUPPORTED_RFCs, List.of(dispatcher.getRfcSupported()));
        attributes.setAttribute(SipServlet.OUTBOUND_INTERFACES, dispatcher.getOutboundInterfaces());
        attributes.setAttribute("javax.servlet.sip.100rel", true);
        dispatcher.addSipApplication(descriptor.name, context);
    }

    void stopTimers() {
        timers.stop();
        proxyTimers.stop();
        sessionTimers.stop();
    }

    public String getApplicationName() {
        return descriptor.name;
    }

    public String getApplicationNameHashed() {
        return dispatcher.getHashFromApplicationName(descriptor.name);
    }

    public boolean isMainServlet() {
        return descriptor.mappings.isEmpty();
    }

    public String getServletHandler() {
        return descriptor.defaultServlet();
    }

    /** Restcomm would make whichever servlet ran last the default for every call. */
    public void setServletHandler(String name) {}

    public @Nullable MobicentsSipServletMapping findSipServletMappings(SipServletRequest request) {
        return descriptor.mappings.stream()
                .filter(mapping -> mapping.getMatchingRule().matches(request))
                .findFirst()
                .orElse(null);
    }

    public @Nullable MobicentsSipServlet findSipServletByName(String name) {
        return components.servlets().get(name);
    }

    /** Restcomm asks only for the key method's instance, and that method is static. */
    public @Nullable MobicentsSipServlet findSipServletByClassName(String name) {
        return null;
    }

    public Map<String, MobicentsSipServlet> getChildrenMap() {
        return Collections.unmodifiableMap(components.servlets());
    }

    public @Nullable Method getSipApplicationKeyMethod() {
        return components.keyMethod();
    }

    public Components getListeners() {
        return components;
    }

    public int getSipApplicationSessionTimeout() {
        return descriptor.sessionMinutes;
    }

    public int getProxyTimeout() {
        return descriptor.proxySeconds;
    }

    public ServletContext getServletContext() {
        return web.getServletContext();
    }

    public ClassLoader getSipContextClassLoader() {
        ClassLoader loader = web.getLoader() == null ? null : web.getLoader().getClassLoader();
        return loader == null ? web.getParentClassLoader() : loader;
    }

    public SipApplicationDispatcher getSipApplicationDispatcher() {
        return dispatcher;
    }

    public SipManager getSipManager() {
        return manager;
    }

    public SipFactoryFacade getSipFactoryFacade() {
        return factory;
    }

    public SipSessionsUtilImpl getSipSessionsUtil() {
        return sessionsUtil;
    }

    public TimerService getTimerService() {
        return timers;
    }

    public ProxyTimerService getProxyTimerService() {
        return proxyTimers;
    }

    public SipApplicationSessionTimerService getSipApplicationSessionTimerService() {
        return sessionTimers;
    }

    public ConcurrencyControlMode getConcurrencyControlMode() {
        return ConcurrencyControlMode.None;
    }

    public @Nullable SipRubyController getSipRubyController() {
        return null;
    }

    public boolean isPackageProtectionEnabled() {
        return false;
    }

    /** {@link Components} tells the listeners. */
    public boolean notifySipContextListeners(SipContextEvent event) {
        return true;
    }

    /** A WAR with security constraints is not deployed. */
    public boolean authorize(MobicentsSipServletRequest request) {
        return true;
    }

    public void enterSipContext() {
        Thread.currentThread().setContextClassLoader(getSipContextClassLoader());
    }

    public void exitSipContext(ClassLoader previous) {
        Thread.currentThread().setContextClassLoader(previous);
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
}

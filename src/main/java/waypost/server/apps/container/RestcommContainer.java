package waypost.server.apps.container;

import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.TooManyListenersException;
import javax.servlet.sip.ar.spi.SipApplicationRouterProvider;
import org.apache.catalina.Host;
import org.apache.tomcat.util.descriptor.web.ApplicationParameter;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.SipService;
import org.mobicents.servlet.sip.startup.StaticServiceHolder;
import org.mobicents.servlet.sip.utils.NamingThreadFactory;
import waypost.apps.AppSettings;
import waypost.server.apps.CallQueues;
import waypost.server.apps.Container;
import waypost.server.apps.NodeLink;
import waypost.server.host.Adapter;
import waypost.server.host.NoUsageReport;

/** Puts one application's container together. */
public final class RestcommContainer implements Container {
    private record Listening(CallQueues calls, Dispatcher dispatcher, Application application, StackEvents events) {}

    private final Descriptor descriptor;
    private final WebContext web;
    private final HttpSessions httpSessions = new HttpSessions();
    private final Sessions sessions = new Sessions(httpSessions);
    private @Nullable Listening listening;

    /** @param api the parent of the WAR's class loader */
    public RestcommContainer(Path folder, ClassLoader api) {
        descriptor = Descriptor.read(folder, api);
        web = new WebContext(folder, api);
        web.setManager(httpSessions);
        // As defaults, since web.xml may repeat them.
        descriptor.contextParameters.forEach((name, value) -> {
            ApplicationParameter parameter = new ApplicationParameter();
            parameter.setName(name);
            parameter.setValue(value);
            web.addApplicationParameter(parameter);
        });
    }

    @Override
    public String name() {
        return descriptor.name;
    }

    @Override
    public InetSocketAddress listen(NodeLink node) {
        CallQueues calls = new CallQueues(node.settings().get(AppSettings.THREADS), new NamingThreadFactory(name()));
        NodeConnector connector = NodeConnector.open(node, request -> {
            String cause = calls.currentCall();
            if (cause != null && !cause.equals(request.getCallId().getCallId())) {
                node.traceLink(cause, request.getCallId().getCallId());
            }
        });
        InetSocketAddress address = new InetSocketAddress(node.loopback(), connector.getPort());
        Failures failures = new Failures(name(), node, address);
        Dispatcher dispatcher = startDispatcher(node, calls, connector);
        Application application = new Application(descriptor, dispatcher, web, sessions, failures);
        web.getPipeline().addValve(httpSessions.convergeWith(application));
        StackEvents events = new StackEvents(dispatcher, connector, calls, sessions, failures);
        try {
            connector.getSipProvider().addSipListener(events);
        } catch (TooManyListenersException e) {
            throw new IllegalStateException("A new stack already had a listener", e);
        }
        listening = new Listening(calls, dispatcher, application, events);
        return address;
    }

    private static Dispatcher startDispatcher(NodeLink node, CallQueues calls, NodeConnector connector) {
        Service parts = new Service();
        SipService service = Adapter.of(SipService.class, parts);
        StaticServiceHolder.sipStandardService = service;
        // The node's own dispatcher has read this by now, and each copy of Restcomm finds its own class by the name.
        System.setProperty(SipApplicationRouterProvider.class.getName(), IscRouter.class.getName());
        ManagementFactory.getPlatformMBeanServer();
        Dispatcher dispatcher = new Dispatcher(calls);
        dispatcher.addHostName(node.ownHost());
        dispatcher.addHostName(node.criterionHost());
        parts.complete(dispatcher, connector);
        dispatcher.setSipService(service);
        dispatcher.setSipStack(connector.stack());
        dispatcher.getSipFactory().initialize("gov.nist", false);
        dispatcher.setDomain(node.ownHost() + "-" + connector.getPort());
        dispatcher.setGatherStatistics(false);
        NoUsageReport.installIn(dispatcher);
        dispatcher.init();
        dispatcher.start();
        dispatcher.getSipNetworkInterfaceManager().addExtendedListeningPoint(connector);
        dispatcher.putInService();
        return dispatcher;
    }

    @Override
    public void start(Host host, String path) {
        Listening parts = Objects.requireNonNull(listening);
        web.start(host, path, parts.application());
        parts.events().serve(true);
    }

    @Override
    public List<String> servletNames() {
        return List.copyOf(descriptor.servlets.keySet());
    }

    @Override
    public boolean hasWebPages() {
        return web.hasPages();
    }

    @Override
    public int sessionCount() {
        return sessions.getActiveSipSessions();
    }

    @Override
    public void close() {
        Listening parts = Objects.requireNonNull(listening);
        parts.events().serve(false);
        if (web.getParent() != null) {
            web.getParent().removeChild(web);
        }
        parts.application().stopTimers();
        parts.calls().close();
        parts.dispatcher().stop();
    }
}

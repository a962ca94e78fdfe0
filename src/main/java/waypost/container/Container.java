package waypost.container;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.MobicentsSipServlet;
import org.mobicents.servlet.sip.core.SipContext;
import org.mobicents.servlet.sip.core.SipManager;
import org.mobicents.servlet.sip.startup.StaticServiceHolder;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.net.Flow;
import waypost.proxy.Destination;
import waypost.proxy.Node;
import waypost.proxy.NodeAddress;
import waypost.proxy.NodeSettings;
import waypost.proxy.Outlet;
import waypost.proxy.Peers;
import waypost.proxy.RoleName;
import waypost.proxy.Wire;
import waypost.servlet.RoleServlet;
import waypost.sip.MalformedMessageException;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.transport.PortProbe;
import waypost.transport.Receiver;
import waypost.transport.SipThread;
import waypost.transport.Sockets;

/** Restcomm, with this node's sockets plugged in. It works the same under Waypost's server and under a stock one. */
public final class Container implements Wire {
    private static final long DEPLOYMENT_POLL_MILLIS = 20;

    private final Settings settings;
    private final SipThread thread;
    private final MeterRegistry meters;
    private final Sockets sockets;
    private final PortProbe probe;
    private final TransactionLayer layer;
    private final ClientSide clients;
    private @Nullable Node node;
    private @Nullable Gate gate;
    private volatile @Nullable NodeDispatcher dispatcher;

    /** Binds the SIP ports. */
    public Container(Settings settings, NodeAddress address, Peers peers, SipThread thread, MeterRegistry meters) {
        this.settings = settings;
        this.thread = thread;
        this.meters = meters;
        sockets = new Sockets(settings, thread, address.bound(), peers, new ToGate());
        sockets.listen(settings.get(NodeSettings.PORT), NodeSettings.PORT.key());
        settings.get(NodeSettings.TLS_PORT).ifPresent(port -> sockets.listenTls(port, NodeSettings.TLS_PORT.key()));
        probe = new PortProbe(thread, address.bound());
        layer = new TransactionLayer(thread, address.host());
        clients = new ClientSide(sockets, layer, thread);
        sockets.onClose(clients::onClose);
    }

    /** Says which roles the requests are for, and leaves their rules where their servlets look. */
    public void attach(Node roles, ServletContext web) {
        node = roles;
        web.setAttribute(Node.class.getName(), roles);
        web.setAttribute(Container.class.getName(), this);
        Gauge.builder("waypost.container.sessions", this::sessionCount).register(meters);
        Gauge.builder("waypost.container.transactions", layer::transactionCount).register(meters);
        Gauge.builder("waypost.container.exchanges", clients::count).register(meters);
        Gauge.builder("waypost.container.echoes", clients.repeated2xx()::count).register(meters);
        Gauge.builder("waypost.connections", sockets::connectionCount).register(meters);
    }

    /** Starts to read, once the container knows the application. A stock one starts the servlets before that. */
    void serve() {
        Iterator<SipContext> deployed = StaticServiceHolder.sipStandardService
                .getSipApplicationDispatcher()
                .findSipApplications();
        while (deployed.hasNext()) {
            SipContext application = deployed.next();
            if (application.getServletContext().getAttribute(Container.class.getName()) == this) {
                serve(application);
                return;
            }
        }
        CompletableFuture.delayedExecutor(DEPLOYMENT_POLL_MILLIS, TimeUnit.MILLISECONDS)
                .execute(this::serve);
    }

    private void serve(SipContext application) {
        Node roles = Objects.requireNonNull(node);
        for (RoleName role : roles.provided().keySet()) {
            roles.install(role, new ServletRole(role, servletOf(role, application)));
        }
        NodeDispatcher ours = new NodeDispatcher(application, layer.host());
        dispatcher = ours;
        gate = new Gate(
                settings, roles, sockets, new ServerSide(roles, sockets, layer, ours, clients), clients, meters);
        thread.start();
        thread.execute(sockets::serve);
    }

    private static RoleServlet<?> servletOf(RoleName role, SipContext application) {
        MobicentsSipServlet declared = application.findSipServletByName(role.user());
        try {
            if (declared != null && declared.allocate() instanceof RoleServlet<?> servlet) {
                declared.deallocate(servlet);
                return servlet;
            }
        } catch (ServletException e) {
            throw new IllegalStateException("The servlet " + role.user() + " did not start", e);
        }
        throw new SettingsException("sip.xml names no RoleServlet " + role.user() + ", which the roles setting needs");
    }

    private int sessionCount() {
        NodeDispatcher ours = dispatcher;
        if (ours == null) {
            return 0;
        }
        SipManager manager = ours.application().getSipManager();
        return manager.getActiveSipSessions() + manager.getActiveSipApplicationSessions();
    }

    @Override
    public Outlet outletFor(SipRequest own) {
        return new TransactionScope(Objects.requireNonNull(dispatcher), clients, own, null);
    }

    @Override
    public Transaction send(SipRequest request, Destination destination, Listener listener) {
        return outletFor(request).send(request, destination, listener);
    }

    @Override
    public CompletableFuture<Boolean> isPortClosed(Flow flow) {
        return flow.transport().isReliable() ? CompletableFuture.completedFuture(false) : probe.isClosed(flow.remote());
    }

    @Override
    public boolean isOpen(Flow flow) {
        return sockets.isOpen(flow);
    }

    @Override
    public void onClose(Consumer<Flow> listener) {
        sockets.onClose(listener);
    }

    @Override
    public void listen(int port, String settingKey) {
        sockets.listen(port, settingKey);
    }

    /** The sockets are bound before the roles exist, and read nothing until they do. */
    private final class ToGate implements Receiver {
        @Override
        public void onMessage(SipMessage<?> message, Flow flow) {
            Objects.requireNonNull(gate).onMessage(message, flow);
        }

        @Override
        public void onMalformed(MalformedMessageException fault, Flow flow) {
            Objects.requireNonNull(gate).onMalformed(fault, flow);
        }
    }
}

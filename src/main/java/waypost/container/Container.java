package waypost.container;

import gov.nist.javax.sip.ListeningPointExt;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Consumer;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import javax.sip.ClientTransaction;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.SipConnector;
import org.mobicents.servlet.sip.core.ExtendedListeningPoint;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.mobicents.servlet.sip.core.SipContext;
import org.mobicents.servlet.sip.core.SipNetworkInterfaceManager;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletRequest;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletResponse;
import org.mobicents.servlet.sip.startup.StaticServiceHolder;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.net.Flow;
import waypost.proxy.Destination;
import waypost.proxy.Node;
import waypost.proxy.NodeAddress;
import waypost.proxy.NodeSettings;
import waypost.proxy.Peers;
import waypost.proxy.RoleName;
import waypost.proxy.Wire;
import waypost.sip.MalformedMessageException;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.transport.Receiver;
import waypost.transport.SipThread;
import waypost.transport.Sockets;

/** Restcomm, with this node's sockets plugged in. It works the same under Waypost's server and under a stock one. */
public final class Container implements Wire {
    private final Settings settings;
    private final SipThread thread;
    private final MeterRegistry meters;
    private final SipApplicationDispatcher dispatcher =
            StaticServiceHolder.sipStandardService.getSipApplicationDispatcher();
    private final Sockets sockets;
    private final TransactionLayer layer;
    private final ClientSide clients;
    private final Duration ringTimeout;
    private @Nullable ServerSide servers;
    private @Nullable Gate gate;

    /** Binds the SIP ports. */
    public Container(Settings settings, NodeAddress address, Peers peers, SipThread thread, MeterRegistry meters) {
        this.settings = settings;
        this.thread = thread;
        this.meters = meters;
        ringTimeout = settings.get(NodeSettings.RING_TIMEOUT);
        sockets = new Sockets(settings, thread, address.bound(), peers, new ToGate());
        sockets.listen(settings.get(NodeSettings.PORT), NodeSettings.PORT.key());
        settings.get(NodeSettings.TLS_PORT).ifPresent(port -> sockets.listenTls(port, NodeSettings.TLS_PORT.key()));
        layer = new TransactionLayer(
                sockets, thread, new StackEvents(() -> Objects.requireNonNull(servers), this::clients, dispatcher));
        clients = new ClientSide(sockets, layer, thread, address.host());
        sockets.onClose(clients::onClose);
    }

    private ClientSide clients() {
        return clients;
    }

    /** Says which roles the requests are for. */
    public void attach(Node node) {
        servers = new ServerSide(node, sockets, layer, dispatcher::processRequest);
        gate = new Gate(settings, node, sockets, servers, clients, meters);
        Gauge.builder("waypost.container.sessions", this::sessionCount).register(meters);
        Gauge.builder("waypost.container.transactions", layer::transactionCount).register(meters);
        Gauge.builder("waypost.container.exchanges", clients::count).register(meters);
        Gauge.builder("waypost.container.echoes", clients.echoes()::count).register(meters);
        Gauge.builder("waypost.connections", sockets::connectionCount).register(meters);
    }

    /** Starts to read. The SIP servlets must be loaded by now. */
    public void serve() {
        SipNetworkInterfaceManager interfaces = dispatcher.getSipNetworkInterfaceManager();
        if (interfaces.getExtendedListeningPoints().hasNext()) {
            throw new SettingsException(
                    "Remove the SIP connectors from the container: Waypost opens its own, at sip.port");
        }
        for (ListeningPointExt point : layer.listeningPoints()) {
            SipConnector connector = new SipConnector();
            connector.setIpAddress(point.getIPAddress());
            connector.setPort(point.getPort());
            connector.setTransport(point.getTransport());
            interfaces.addExtendedListeningPoint(new ExtendedListeningPoint(layer.provider(), point, connector));
        }
        // Everything must stay on the SIP thread.
        dispatcher.setBypassRequestExecutor(true);
        dispatcher.setBypassResponseExecutor(true);
        thread.start();
        thread.execute(sockets::serve);
    }

    /** The role that an initial request goes to first. */
    public RoleName entryRole(SipServletRequest request) {
        return exchangeOf(request).arrival().role();
    }

    /** Runs an initial request through this node's roles, which share its proxy. */
    public void proxy(SipServletRequest request, SipFactory factory) {
        ServerExchange exchange = exchangeOf(request);
        SharedProxy proxy = new SharedProxy(request, exchange, clients, factory, ringTimeout, this);
        exchange.whenAnswered(proxy::finishedOne);
        exchange.start(proxy);
    }

    /** Gives a branch's response to the roles that the branch passed. */
    public void relay(SipServletResponse response) {
        if (((MobicentsSipServletResponse) response).getTransaction() instanceof ClientTransaction transaction) {
            ClientExchange exchange = StackEvents.exchangeOf(transaction);
            if (exchange != null) {
                exchange.deliver();
            }
        }
    }

    private static ServerExchange exchangeOf(SipServletRequest request) {
        return Objects.requireNonNull(
                ((Skeletons.Request) ((MobicentsSipServletRequest) request).getMessage()).inbound);
    }

    private int sessionCount() {
        int count = 0;
        for (Iterator<SipContext> contexts = dispatcher.findSipApplications(); contexts.hasNext(); ) {
            var manager = contexts.next().getSipManager();
            count += manager.getActiveSipSessions() + manager.getActiveSipApplicationSessions();
        }
        return count;
    }

    @Override
    public Transaction send(SipRequest request, Destination destination, Listener listener) {
        return clients.send(request, destination, listener);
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

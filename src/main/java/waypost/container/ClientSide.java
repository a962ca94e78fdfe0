package waypost.container;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import gov.nist.javax.sip.message.SIPMessage;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.container.message.JainRequest;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.net.Transport;
import waypost.proxy.Destination;
import waypost.proxy.Outlet;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.transport.Sockets;

/** Opens the flow for each request that leaves the node, and matches responses to those requests. */
final class ClientSide {
    static final Duration CONNECT_LIMIT = Duration.ofSeconds(4);

    private static final Logger LOG = LoggerFactory.getLogger(ClientSide.class);
    private static final int LARGEST_FOR_UDP = 1300;
    private static final Duration PHONE_CONNECT_LIMIT = Duration.ofMillis(300);

    /** As long as the branches that the container makes, at most. */
    private static final String LONGEST_BRANCH = "z".repeat(81);

    private final Sockets sockets;
    private final TransactionLayer layer;
    private final Scheduler scheduler;
    private final Repeated2xx repeated2xx;
    private final Map<String, ClientExchange> byBranch = new HashMap<>();
    private final Map<Flow, Set<ClientExchange>> pendingByConnection = new HashMap<>();
    private final Cache<Flow, Flow> phonesWithoutTcp = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(200_000)
            .expireAfterWrite(Duration.ofMinutes(30))
            .build();

    ClientSide(Sockets sockets, TransactionLayer layer, Scheduler scheduler) {
        this.sockets = sockets;
        this.layer = layer;
        this.scheduler = scheduler;
        repeated2xx = new Repeated2xx(scheduler);
    }

    Outlet.Transaction send(
            SipRequest request, Destination destination, Outlet.Listener listener, ClientExchange.Carrier carrier) {
        ClientExchange exchange = new ClientExchange(this, request, destination, listener, carrier);
        if (prefersTcp(request, destination)) {
            tryTcp(destination, exchange::start);
        } else {
            open(destination, exchange::start, exchange::fail);
        }
        return exchange;
    }

    private void open(Destination destination, Consumer<Destination> opened, Consumer<Refusal> failed) {
        Flow flow = destination.flow();
        if (sockets.isOpen(flow)) {
            opened.accept(destination);
        } else if (destination.connectAs() == null) {
            failed.accept(unreachable(destination, "its connection is closed"));
        } else {
            var unused = sockets.connect(flow, destination.connectAs(), CONNECT_LIMIT, !destination.isProtected())
                    .whenComplete((open, failure) -> {
                        if (failure == null) {
                            opened.accept(destination);
                        } else {
                            failed.accept(unreachable(destination, String.valueOf(failure.getMessage())));
                        }
                    });
        }
    }

    private boolean prefersTcp(SipRequest request, Destination destination) {
        return destination.isPhone()
                && destination.flow().transport() == Transport.UDP
                && request.size() > LARGEST_FOR_UDP - 250
                && phonesWithoutTcp.getIfPresent(destination.flow()) == null
                && request.push(via(destination, LONGEST_BRANCH)).encode().length > LARGEST_FOR_UDP;
    }

    /** RFC 3261 18.1.1. Behind NAT the connection fails, and the request takes UDP after all. */
    private void tryTcp(Destination udp, Consumer<Destination> opened) {
        Flow flow = new Flow(Transport.TCP, udp.flow().localPort(), udp.flow().remote());
        Destination tcp = new Destination(flow, udp.viaPort(), true, null);
        if (sockets.isOpen(flow)) {
            opened.accept(tcp);
            return;
        }
        var unused = sockets.connect(flow, "", PHONE_CONNECT_LIMIT, !udp.isProtected())
                .whenComplete((open, failure) -> {
                    if (failure != null) {
                        phonesWithoutTcp.put(udp.flow(), udp.flow());
                    }
                    opened.accept(failure == null ? tcp : udp);
                });
    }

    Header via(Destination destination, String branch) {
        String sentBy = destination.flow().viaTransport() + " " + layer.host() + ":" + destination.viaPort();
        return new Header(HeaderNames.VIA, "SIP/2.0/" + sentBy + ";branch=" + branch);
    }

    FlowClientTransaction transaction(
            JainRequest request, Destination destination, Consumer<SIPMessage> writer, Runnable onTimeout) {
        return new FlowClientTransaction(layer, request, new FlowChannel(layer, destination.flow(), writer), onTimeout);
    }

    void receive(SipResponse response) {
        String branch = response.topVia().branch();
        ClientExchange exchange = byBranch.get(branch);
        if (exchange != null) {
            exchange.receive(response);
        } else {
            repeated2xx.receive(branch, response);
        }
    }

    /**
     * RFC 3261 17.1.4: a request on a connection that closed may never have arrived. A peer that has shown that it did
     * will answer on a new connection (18.2.2), but a phone cannot.
     */
    void onClose(Flow flow) {
        Set<ClientExchange> pending = sockets.isOpen(flow) ? null : pendingByConnection.remove(flow);
        for (ClientExchange exchange : pending == null ? List.<ClientExchange>of() : pending) {
            if (exchange.destination().isPhone() || !exchange.isProceeding()) {
                exchange.fail(unreachable(exchange.destination(), "its connection closed"));
            }
        }
    }

    int count() {
        return byBranch.size();
    }

    void expect(ClientExchange exchange) {
        byBranch.put(exchange.branch(), exchange);
        Flow flow = exchange.destination().flow();
        if (flow.transport().isReliable()) {
            pendingByConnection
                    .computeIfAbsent(flow, key -> new LinkedHashSet<>())
                    .add(exchange);
        }
    }

    void stopWatching(ClientExchange exchange) {
        pendingByConnection.computeIfPresent(
                exchange.destination().flow(),
                (flow, pending) -> pending.remove(exchange) && pending.isEmpty() ? null : pending);
    }

    void forget(ClientExchange exchange) {
        byBranch.remove(exchange.branch());
    }

    Repeated2xx repeated2xx() {
        return repeated2xx;
    }

    /** A CANCEL or an ACK opens a peer's connection again, if that has closed since the INVITE. */
    boolean write(SipRequest request, Destination destination) {
        byte[] bytes = request.encode();
        if (sockets.isOpen(destination.flow()) || destination.connectAs() == null) {
            return sockets.send(bytes, destination.flow());
        }
        open(
                destination,
                open -> sockets.send(bytes, open.flow()),
                refusal -> LOG.debug("A {} was lost: {}", request.method(), refusal.getMessage()));
        return true;
    }

    void later(Runnable task) {
        scheduler.execute(task);
    }

    Scheduler.Timeout after(Duration delay, Runnable task) {
        return scheduler.after(delay, task);
    }

    Refusal unreachable(Destination destination, String why) {
        return destination.isPhone()
                ? new Refusal(
                        430, "flow-failed", "The phone at " + destination.flow() + " cannot be reached: " + why + ".")
                : new Refusal(503, "next-hop-unreachable", destination.flow() + " cannot be reached: " + why + ".");
    }

    Refusal silence(Destination destination) {
        return destination.isPhone()
                ? new Refusal(
                        408, "phone-silent", "The phone at " + destination.flow() + " did not answer within 32 s.")
                : new Refusal(408, "next-hop-silent", destination.flow() + " did not answer within 32 s.");
    }

    Refusal containerFault(RuntimeException fault) {
        if (fault instanceof Refusal refusal) {
            return refusal;
        }
        LOG.error("The container could not send a request", fault);
        return new Refusal(500, "internal-error", "The container could not send the request; the log has more.");
    }
}

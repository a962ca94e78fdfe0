package waypost.container;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import gov.nist.javax.sip.stack.SIPClientTransaction;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import javax.sip.ObjectInUseException;
import javax.sip.SipException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.net.Transport;
import waypost.proxy.Destination;
import waypost.proxy.Outlet;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.transport.Sockets;

/** Opens the flow for each request that leaves the node, and matches responses to those requests. */
final class ClientSide {
    private static final Logger LOG = LoggerFactory.getLogger(ClientSide.class);
    private static final int LARGEST_FOR_UDP = 1300;
    private static final Duration CONNECT_LIMIT = Duration.ofSeconds(4);
    private static final Duration PHONE_CONNECT_LIMIT = Duration.ofMillis(300);

    private final Sockets sockets;
    private final TransactionLayer layer;
    private final Scheduler scheduler;
    private final String host;
    private final Echoes echoes;
    private final Map<String, ClientExchange> byBranch = new HashMap<>();
    private final Cache<Flow, Flow> phonesWithoutTcp = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(200_000)
            .expireAfterWrite(Duration.ofMinutes(30))
            .build();
    private final ClientExchange.Carrier standAlone = new StandAlone();

    ClientSide(Sockets sockets, TransactionLayer layer, Scheduler scheduler, String host) {
        this.sockets = sockets;
        this.layer = layer;
        this.scheduler = scheduler;
        this.host = host;
        echoes = new Echoes(sockets, scheduler);
    }

    /** Sends a request that is no branch of a proxy: one inside a dialog, or a role's own. */
    Outlet.Transaction send(SipRequest request, Destination destination, Outlet.Listener listener) {
        if (!request.is(Methods.ACK)) {
            return send(request, destination, listener, standAlone);
        }
        open(
                request,
                destination,
                open -> {
                    SipRequest ack = request.push(via(open, Tokens.branch()));
                    listener.onSent(ack);
                    write(ack, open.flow());
                },
                refusal -> LOG.debug("An ACK was dropped: {}", refusal.getMessage()));
        return reasons -> {};
    }

    Outlet.Transaction send(
            SipRequest request, Destination destination, Outlet.Listener listener, ClientExchange.Carrier carrier) {
        ClientExchange exchange = new ClientExchange(this, request, destination, listener, carrier);
        byBranch.put(exchange.branch(), exchange);
        open(request, destination, open -> exchange.start(open, via(open, exchange.branch())), exchange::fail);
        return exchange;
    }

    private void open(
            SipRequest request, Destination destination, Consumer<Destination> opened, Consumer<Refusal> failed) {
        Flow flow = destination.flow();
        if (prefersTcp(request, destination)) {
            tryTcp(destination, opened);
        } else if (sockets.isOpen(flow)) {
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
                && request.size() > LARGEST_FOR_UDP - 200
                && phonesWithoutTcp.getIfPresent(destination.flow()) == null
                && request.push(via(destination, Tokens.branch())).encode().length > LARGEST_FOR_UDP;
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

    private Header via(Destination destination, String branch) {
        String sentBy = destination.flow().transport() + " " + host + ":" + destination.viaPort();
        return new Header(HeaderNames.VIA, "SIP/2.0/" + sentBy + ";branch=" + branch);
    }

    void receive(SipResponse response) {
        String branch = response.topVia().branch();
        ClientExchange exchange = byBranch.get(branch);
        if (exchange != null) {
            exchange.receive(response, layer);
        } else {
            echoes.receive(branch, response);
        }
    }

    /** RFC 3261 17.1.4: what waits on a connection that closed will get no response. */
    void onClose(Flow flow) {
        byBranch.values().stream()
                .filter(exchange -> exchange.destination().flow().equals(flow) && !sockets.isOpen(flow))
                .toList()
                .forEach(exchange -> exchange.fail(unreachable(exchange.destination(), "its connection closed")));
    }

    int count() {
        return byBranch.size();
    }

    void forget(ClientExchange exchange) {
        byBranch.remove(exchange.branch());
    }

    Echoes echoes() {
        return echoes;
    }

    boolean write(SipRequest request, Flow flow) {
        return sockets.send(request.encode(), flow);
    }

    void later(Runnable task) {
        scheduler.execute(task);
    }

    Scheduler.Timeout after(Duration delay, Runnable task) {
        return scheduler.after(delay, task);
    }

    void terminate(SIPClientTransaction transaction) {
        try {
            transaction.terminate();
        } catch (ObjectInUseException e) {
            LOG.debug("A transaction outlives its exchange", e);
        }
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

    Refusal containerFault(Exception fault) {
        LOG.error("The container could not send a request", fault);
        return new Refusal(500, "internal-error", "The container could not send the request; the log has more.");
    }

    private final class StandAlone implements ClientExchange.Carrier {
        @Override
        public void send(ClientExchange exchange) throws SipException {
            Transport transport = exchange.destination().flow().transport();
            if (BareSkeletons.suit(exchange.request())) {
                BareSkeletons.Request skeleton = new BareSkeletons.Request(exchange.branch(), transport);
                skeleton.outbound = exchange;
                layer.sendBare(skeleton, transport);
            } else {
                Skeletons.Request skeleton = Skeletons.request(exchange.request(), exchange.branch(), transport);
                skeleton.outbound = exchange;
                layer.provider().getNewClientTransaction(skeleton).sendRequest();
            }
        }

        @Override
        public void cancel(ClientExchange exchange) throws SipException {
            if (exchange.isProceeding()) {
                layer.provider()
                        .getNewClientTransaction(exchange.transaction().createCancel())
                        .sendRequest();
            }
        }
    }
}

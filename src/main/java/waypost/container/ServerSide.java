package waypost.container;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import javax.sip.TransactionState;
import waypost.container.message.JainRequest;
import waypost.container.message.JainResponse;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.proxy.Arrival;
import waypost.proxy.Node;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.transport.Sockets;

/** Gives each request from the wire its server transaction, and handles CANCEL and ACK (RFC 3261 9.2 and 17.2.3). */
final class ServerSide {
    /** 64*T1, which is both timer L of RFC 6026 and timer J. */
    private static final Duration ABSORBING = Duration.ofSeconds(32);

    private final Node node;
    private final Sockets sockets;
    private final TransactionLayer layer;
    private final NodeDispatcher dispatcher;
    private final ClientSide clients;

    /** INVITE transactions in the Accepted state of RFC 6026 7.1, which JAIN-SIP lacks. */
    private final Map<String, ResponsePath> accepted = new HashMap<>();

    ServerSide(Node node, Sockets sockets, TransactionLayer layer, NodeDispatcher dispatcher, ClientSide clients) {
        this.node = node;
        this.sockets = sockets;
        this.layer = layer;
        this.dispatcher = dispatcher;
        this.clients = clients;
    }

    /**
     * What a request shares with its retransmissions. With the source and Call-ID in it, nobody can cancel or absorb
     * another's request, and branches from before RFC 3261 work too.
     */
    private static String transactionId(SipRequest request, String method, Flow flow) {
        int call = 31 * request.callId().hashCode() + flow.remote().getAddress().hashCode();
        return request.topVia().branch()
                + ' '
                + (31 * call + method.hashCode())
                + ' '
                + request.cseq().number();
    }

    boolean isRetransmission(SipRequest request, Flow flow) {
        String id = transactionId(request, request.method(), flow);
        return layer.serverTransaction(id) != null || accepted.containsKey(id);
    }

    void receive(SipRequest request, Flow flow) {
        JainRequest message = new JainRequest(request);
        if (request.is(Methods.ACK)) {
            acknowledge(message, flow);
            return;
        }
        String id = transactionId(request, request.method(), flow);
        if (accepted.containsKey(id)) {
            return;
        }
        message.identifyAs(id);
        FlowServerTransaction known = layer.serverTransaction(id);
        if (known != null) {
            known.processRequest(message, known.getMessageChannel());
            return;
        }
        Arrival arrival = new Arrival(node, request, flow);
        ResponsePath path = pathOf(request, flow, arrival);
        if (request.is(Methods.CANCEL)) {
            cancel(message, flow, arrival, path);
            return;
        }
        ServerExchange exchange = new ServerExchange(this, request, arrival, path);
        FlowServerTransaction transaction = new FlowServerTransaction(layer, message, flow, path);
        transaction.setInvite(request.is(Methods.INVITE) ? exchange : null);
        exchange.dispatch(dispatcher, message, transaction);
    }

    private ResponsePath pathOf(SipRequest request, Flow flow, Arrival arrival) {
        return new ResponsePath(
                sockets, request.topVia(), flow, arrival.origin().kind());
    }

    /** Where a response goes that is sent with no transaction. */
    Flow replyFlow(SipRequest request, Flow flow) {
        return new ResponsePath(
                        sockets, request.topVia(), flow, node.peers().at(flow).kind())
                .flow();
    }

    private void acknowledge(JainRequest message, Flow flow) {
        SipRequest ack = message.message();
        FlowServerTransaction transaction = layer.serverTransaction(transactionId(ack, Methods.INVITE, flow));
        ServerExchange invite = transaction == null ? null : transaction.invite();
        if (transaction == null || invite == null || invite.lastStatus() < 300) {
            Arrival arrival = new Arrival(node, ack, flow);
            new ServerExchange(this, ack, arrival, pathOf(ack, flow, arrival)).dispatch(dispatcher, message, null);
        } else if (TransactionState.COMPLETED.equals(transaction.getState())) {
            invite.arrival().record(ack);
            transaction.processRequest(message, transaction.getMessageChannel());
        }
    }

    /** A CANCEL is hop by hop. One that crosses the final response gets 200 too, and has no effect. */
    private void cancel(JainRequest message, Flow flow, Arrival arrival, ResponsePath ownPath) {
        SipRequest request = message.message();
        String inviteId = transactionId(request, Methods.INVITE, flow);
        FlowServerTransaction cancelled = layer.serverTransaction(inviteId);
        ResponsePath invitePath = cancelled == null ? accepted.get(inviteId) : cancelled.path();
        // The INVITE's path may be a security association, which only the roles know to choose.
        ResponsePath path = invitePath == null || flow.transport().isReliable() ? ownPath : invitePath;
        FlowServerTransaction transaction = new FlowServerTransaction(layer, message, flow, path);
        if (invitePath == null) {
            arrival.refuse(
                    new Refusal(481, "nothing-to-cancel", "The CANCEL matches no INVITE from that address."),
                    response -> transaction.respond(new JainResponse(response)));
            return;
        }
        ServerExchange invite = cancelled == null ? null : cancelled.invite();
        Arrival traced = invite == null ? arrival : invite.arrival();
        SipResponse ok = request.response(200);
        traced.record(request);
        traced.record(ok);
        transaction.respond(new JainResponse(ok));
        if (invite != null) {
            invite.arrival().cancel(request.values(HeaderNames.REASON));
        }
    }

    TransactionScope scopeOf(SipRequest request, ServerExchange exchange) {
        return new TransactionScope(dispatcher, clients, request, exchange);
    }

    void accepted(FlowServerTransaction invite) {
        String id = invite.getTransactionId();
        invite.setInvite(null);
        accepted.put(id, invite.path());
        after(ABSORBING, () -> accepted.remove(id));
    }

    /** Ends a transaction that gets no final response, once its sender has stopped repeating the request. */
    void abandon(FlowServerTransaction transaction) {
        after(ABSORBING, transaction::cleanUp);
    }

    Scheduler.Timeout after(Duration delay, Runnable task) {
        return node.scheduler().after(delay, task);
    }
}

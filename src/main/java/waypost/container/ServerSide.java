package waypost.container;

import gov.nist.javax.sip.stack.SIPServerTransaction;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import javax.sip.RequestEvent;
import javax.sip.SipException;
import javax.sip.TransactionState;
import org.jspecify.annotations.Nullable;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.proxy.Arrival;
import waypost.proxy.Node;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.transport.Sockets;

/** Gives each request from the wire its server transaction, and handles CANCEL and ACK (RFC 3261 9.2 and 17.2.3). */
final class ServerSide {
    /** The container takes these for requests inside a dialog, whatever their To says. */
    private static final Set<String> NEVER_INITIAL = Set.of(Methods.BYE, Methods.PRACK, Methods.UPDATE, Methods.INFO);

    private final Node node;
    private final Sockets sockets;
    private final TransactionLayer layer;
    private final Consumer<RequestEvent> dispatcher;
    private final Map<String, ServerExchange> invites = new HashMap<>();

    ServerSide(Node node, Sockets sockets, TransactionLayer layer, Consumer<RequestEvent> dispatcher) {
        this.node = node;
        this.sockets = sockets;
        this.layer = layer;
        this.dispatcher = dispatcher;
    }

    /**
     * What a request shares with its retransmissions, its CANCEL and its failure's ACK. With the source and Call-ID in
     * it, nobody can cancel or absorb another's request, and branches from before RFC 3261 work too.
     */
    private static String transactionId(SipRequest request, Flow flow) {
        int call = 31 * request.callId().hashCode() + flow.remote().getAddress().hashCode();
        String branch = request.topVia().branch();
        String method = request.is(Methods.ACK) || request.is(Methods.CANCEL) ? Methods.INVITE : request.method();
        // The stack folds the case of an id, so the branch's own hash keeps ids apart that differ only in case.
        return ("z9hg4bk" + branch + "." + (31 * (31 * call + branch.hashCode()) + method.hashCode()) + "."
                        + request.cseq().number())
                .toLowerCase(Locale.ROOT);
    }

    boolean isRetransmission(SipRequest request, Flow flow) {
        return layer.serverTransaction(transactionId(request, flow)) != null;
    }

    void receive(SipRequest request, Flow flow) {
        String id = transactionId(request, flow);
        if (request.is(Methods.ACK)) {
            acknowledge(request, flow, id);
            return;
        }
        if (BareSkeletons.suit(request) && !isInitial(request)) {
            receiveBare(request, flow, id);
            return;
        }
        Skeletons.Request skeleton = Skeletons.request(request, id, flow.transport());
        skeleton.inbound = new ServerExchange(request, flow, node, sockets);
        layer.receive(skeleton, flow.transport());
        skeleton.inbound = null;
    }

    private static boolean isInitial(SipRequest request) {
        return !request.isInDialog() && !NEVER_INITIAL.contains(request.method());
    }

    private void receiveBare(SipRequest request, Flow flow, String id) {
        BareSkeletons.Request skeleton = new BareSkeletons.Request(id, flow.transport());
        SIPServerTransaction transaction = layer.receiveBare(skeleton, flow.transport());
        if (transaction != null) {
            ServerExchange exchange = new ServerExchange(request, flow, node, sockets);
            exchange.bind(transaction, skeleton);
            exchange.start(node.wire());
        }
    }

    private void acknowledge(SipRequest ack, Flow flow, String id) {
        ServerExchange invite = invites.get(id);
        SIPServerTransaction transaction = invite == null ? null : layer.serverTransaction(id);
        if (invite == null || transaction == null || invite.lastStatus() < 300) {
            new Arrival(node, ack, flow).start(node.wire(), response -> {});
        } else if (TransactionState.COMPLETED.equals(transaction.getState())) {
            invite.arrival().record(ack);
            layer.receive(Skeletons.request(ack, id, flow.transport()), flow.transport());
        }
    }

    /** The transaction layer found a request to be new. */
    void onNewRequest(RequestEvent event) throws SipException {
        Skeletons.Request skeleton = (Skeletons.Request) event.getRequest();
        ServerExchange exchange = skeleton.inbound;
        if (exchange == null) {
            return;
        }
        SIPServerTransaction transaction = (SIPServerTransaction)
                (event.getServerTransaction() == null
                        ? layer.provider().getNewServerTransaction(skeleton)
                        : event.getServerTransaction());
        exchange.bind(transaction, skeleton);
        SipRequest request = exchange.request();
        if (request.is(Methods.INVITE)) {
            invites.put(transaction.getTransactionId(), exchange);
        }
        if (request.is(Methods.CANCEL)) {
            cancel(exchange, invites.get(skeleton.getTopmostVia().getBranch()));
        } else if (!isInitial(request)) {
            exchange.start(node.wire());
        } else {
            dispatcher.accept(new RequestEvent(event.getSource(), transaction, null, skeleton));
        }
    }

    private static void cancel(ServerExchange cancel, @Nullable ServerExchange invite) {
        SipRequest request = cancel.request();
        if (invite == null) {
            cancel.arrival()
                    .refuse(
                            new Refusal(481, "nothing-to-cancel", "The CANCEL matches no INVITE from that address."),
                            cancel);
            return;
        }
        SipResponse accepted = request.response(200);
        invite.arrival().record(request);
        invite.arrival().record(accepted);
        cancel.replyOver(invite.replyFlow());
        cancel.respond(accepted);
        invite.arrival().cancel(request.values(HeaderNames.REASON));
    }

    void onTerminated(SIPServerTransaction transaction) {
        invites.remove(transaction.getTransactionId());
    }
}

package waypost.container;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.SipManager;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.core.session.SipApplicationSessionKey;
import org.mobicents.servlet.sip.core.session.SipSessionKey;
import waypost.container.message.JainRequest;
import waypost.container.message.JainResponse;
import waypost.proxy.Destination;
import waypost.proxy.Hop;
import waypost.proxy.Outlet;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/**
 * What the container holds for one request, whether it came in or a role made it: its session, its Proxy, and each role's
 * servlet request. All of it goes once the request is answered and its branches have ended. The dialog lives on in the
 * route, because the container's Proxy remembers one request of a dialog at a time, and nothing after a restart.
 */
final class TransactionScope implements Outlet {
    private record Visit(Hop hop, NodeRequest request) {}

    private final NodeDispatcher dispatcher;
    private final ClientSide clients;
    private final SipRequest request;
    private final @Nullable ServerExchange upstream;
    private final List<MobicentsSipSession> sessions = new ArrayList<>(1);
    private final List<Visit> visits = new ArrayList<>();
    private @Nullable TransactionProxy proxy;
    private int holds;

    /** @param upstream null for a role's own request */
    TransactionScope(
            NodeDispatcher dispatcher, ClientSide clients, SipRequest request, @Nullable ServerExchange upstream) {
        this.dispatcher = dispatcher;
        this.clients = clients;
        this.request = request;
        this.upstream = upstream;
    }

    /** Takes the session that the container made for a request that came in. */
    void adopt(MobicentsSipSession session) {
        sessions.add(session);
    }

    void hold() {
        holds++;
    }

    /** Invalidating a session would also end transactions that must still absorb retransmissions, so it is dropped. */
    void release() {
        if (--holds > 0) {
            return;
        }
        SipManager manager = dispatcher.application().getSipManager();
        for (MobicentsSipSession session : sessions) {
            MobicentsSipApplicationSession application = session.getSipApplicationSession();
            manager.removeSipSession(session.getKey());
            manager.removeSipApplicationSession(application.getKey());
        }
        FlowServerTransaction transaction = serverTransaction();
        if (transaction != null) {
            transaction.setApplicationData(null);
        }
        sessions.clear();
        visits.clear();
        proxy = null;
    }

    private @Nullable FlowServerTransaction serverTransaction() {
        return upstream == null ? null : upstream.transaction();
    }

    /** The container finds a session by Call-ID and From tag, so another leg needs its own. A late 2xx gets a new one. */
    private MobicentsSipSession sessionOf(SipRequest leg) {
        for (MobicentsSipSession session : sessions) {
            if (leg.callId().equals(session.getKey().getCallId())
                    && leg.fromTag()
                            .equals(Objects.requireNonNullElse(session.getKey().getFromTag(), ""))) {
                return session;
            }
        }
        SipManager manager = dispatcher.application().getSipManager();
        String name = dispatcher.application().getApplicationName();
        MobicentsSipApplicationSession application = sessions.isEmpty()
                ? manager.getSipApplicationSession(new SipApplicationSessionKey(null, name, null), true)
                : sessions.get(0).getSipApplicationSession();
        SipSessionKey key = new SipSessionKey(
                leg.from().param("tag"),
                null,
                leg.callId(),
                application.getKey().getId(),
                name);
        MobicentsSipSession session = manager.getSipSession(key, true, dispatcher.factory(), application);
        dispatcher.handToMainServlet(session);
        sessions.add(session);
        return session;
    }

    /** The request as a role's servlet gets it. */
    NodeRequest requestOf(Hop hop) {
        for (Visit visit : visits) {
            if (visit.hop() == hop) {
                return visit.request();
            }
        }
        NodeRequest shown = show(hop, hop.request());
        visits.add(new Visit(hop, shown));
        return shown;
    }

    /** A request of a role's transaction, which is that of its hop or the CANCEL of that. */
    NodeRequest show(Hop hop, SipRequest message) {
        NodeRequest shown = new NodeRequest(
                new JainRequest(message),
                dispatcher.factory(),
                sessionOf(message),
                serverTransaction(),
                !message.isInDialog() && !message.is(Methods.ACK) && !message.is(Methods.CANCEL));
        shown.belongsTo(
                hop, () -> proxy().usedBy(target -> hop.forward(shown.real().withUri(target))));
        return shown;
    }

    /** A response as a role's servlet gets it. */
    NodeResponse responseTo(Hop hop, SipResponse response) {
        NodeRequest answered = requestOf(hop);
        NodeResponse shown = new NodeResponse(
                new JainResponse(response), dispatcher.factory(), answered.getSipSession(), null, null);
        shown.setOriginalRequest(answered);
        return shown;
    }

    /** A response as the container gets it from a client transaction. */
    NodeResponse received(JainResponse response, FlowClientTransaction transaction) {
        return new NodeResponse(response, dispatcher.factory(), null, transaction, null);
    }

    private TransactionProxy proxy() {
        if (proxy == null) {
            proxy = TransactionProxy.of(
                    new NodeRequest(
                            new JainRequest(request),
                            dispatcher.factory(),
                            sessionOf(request),
                            serverTransaction(),
                            true),
                    dispatcher);
        }
        return proxy;
    }

    @Override
    public Transaction send(SipRequest outgoing, Destination destination, Listener listener) {
        return send(outgoing, destination, listener, false);
    }

    @Override
    public Transaction send(SipRequest outgoing, Destination destination, Listener listener, boolean recordRoutes) {
        hold();
        boolean isProxied = upstream != null
                && outgoing.callId().equals(request.callId())
                && outgoing.fromTag().equals(request.fromTag());
        return clients.send(outgoing, destination, listener, isProxied ? new Proxied(recordRoutes) : new OwnRequest());
    }

    private abstract class Carrier implements ClientExchange.Carrier {
        @Override
        public void dispatch(NodeResponse response) {
            dispatcher.dispatch(response);
        }

        @Override
        public TransactionScope scope() {
            return TransactionScope.this;
        }

        @Override
        public Repeated2xx.@Nullable Relayed first2xx() {
            return upstream == null ? null : upstream.first2xx();
        }
    }

    /** A request that came in goes on as a branch of its Proxy. */
    private final class Proxied extends Carrier {
        private final boolean recordRoutes;
        private TransactionProxy.@Nullable Branch branch;

        Proxied(boolean recordRoutes) {
            this.recordRoutes = recordRoutes;
        }

        @Override
        public void send(ClientExchange exchange) {
            branch = proxy().fork(exchange, recordRoutes);
        }

        @Override
        public void cancel() {
            TransactionProxy.Branch ringing = Objects.requireNonNull(branch);
            if (ringing.getResponse() == null) {
                // Its provisional response was too malformed for the container, which so thinks it too early.
                ((NodeRequest) ringing.getRequest()).createCancel().send();
            } else {
                ringing.cancel();
            }
        }
    }

    /** A request that a role made, such as a NOTIFY or the other leg of a B2BUA, leaves as a user agent's. */
    private final class OwnRequest extends Carrier {
        private @Nullable NodeRequest sent;

        @Override
        public void send(ClientExchange exchange) {
            MobicentsSipSession session = sessionOf(exchange.request());
            Header via = clients.via(exchange.destination(), dispatcher.newBranch(session.getSipApplicationSession()));
            sent = new NodeRequest(
                    new JainRequest(exchange.request().push(via)), dispatcher.factory(), session, null, true);
            sent.sendsBy(exchange::transmit);
            sent.send();
        }

        @Override
        public void cancel() {
            Objects.requireNonNull(sent).createCancel().send();
        }

        /** The container would relay a user agent's response to any further Via. */
        @Override
        public void dispatch(NodeResponse response) {
            if (response.real().headers(HeaderNames.VIA).size() == 1) {
                super.dispatch(response);
            }
        }
    }
}

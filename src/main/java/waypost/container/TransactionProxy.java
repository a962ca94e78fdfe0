package waypost.container;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import javax.servlet.sip.SipURI;
import javax.servlet.sip.URI;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.dispatchers.MessageDispatcher;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletResponse;
import org.mobicents.servlet.sip.proxy.ProxyBranchImpl;
import org.mobicents.servlet.sip.proxy.ProxyImpl;
import waypost.net.Refusal;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;
import waypost.sip.Via;

/**
 * The container's Proxy for one transaction, shared by the roles that its request passes. Each request that leaves the
 * node is a branch, to which the container adds its Via and the node's Record-Route entry (RFC 3261 16.6).
 */
final class TransactionProxy extends ProxyImpl {
    private static final long serialVersionUID = 1L;
    private static final int MOST_FORWARDS = 255;
    private static final List<String> SESSION_PARAMETERS = List.of(
            MessageDispatcher.RR_PARAM_SERVER_NAME,
            MessageDispatcher.RR_PARAM_APPLICATION_NAME,
            MessageDispatcher.RR_PARAM_PROXY_APP,
            MessageDispatcher.APP_ID);

    private final transient NodeDispatcher dispatcher;
    private final transient List<Header> arrivalVia;
    private transient @Nullable SipURI outboundInterface;
    private transient @Nullable Consumer<Uri> role;
    private int branches;

    private TransactionProxy(NodeRequest original, NodeDispatcher dispatcher, List<Header> arrivalVia) {
        super(original, dispatcher.factory());
        this.dispatcher = dispatcher;
        this.arrivalVia = arrivalVia;
        setRecurse(false);
    }

    static TransactionProxy of(NodeRequest original, NodeDispatcher dispatcher) {
        SipRequest request = original.real();
        // The constructor notes these for a dialog that it will never see, and throws on a Contact that is no SIP
        // URI, or a Via from before RFC 3261.
        original.jain()
                .replace(request.with(HeaderNames.CONTACT, "<sip:invalid>")
                        .with(HeaderNames.VIA, "SIP/2.0/UDP invalid;branch=0"));
        TransactionProxy proxy = new TransactionProxy(original, dispatcher, request.headers(HeaderNames.VIA));
        original.jain().replace(request);
        return proxy;
    }

    /** Says which role a servlet's {@link #proxyTo} sends on from. */
    TransactionProxy usedBy(Consumer<Uri> forward) {
        role = forward;
        return this;
    }

    /** The target may be the next role on this node, so the request goes the way of any other that a role sends on. */
    @Override
    public void proxyTo(URI target) {
        Objects.requireNonNull(role).accept(Uri.parse(target.toString()));
    }

    @Override
    public void proxyTo(List<? extends URI> targets) {
        targets.forEach(this::proxyTo);
    }

    @Override
    public void setRecordRoute(boolean recordRoutes) {
        throw new IllegalStateException("A role record-routes by pushing a sealed entry onto the request");
    }

    /** The roles run timer C, since they may try another target when it fires. */
    @Override
    public int getProxyTimeout() {
        return 0;
    }

    @Override
    public @Nullable SipURI getOutboundInterface() {
        return outboundInterface;
    }

    /** Starts one more branch, and returns it. */
    Branch fork(ClientExchange exchange, boolean recordRoutes) {
        SipRequest request = exchange.request();
        if (request.has(HeaderNames.ROUTE) && !request.nextHop().isSip()) {
            throw new Refusal(416, "route-not-sip", "The next Route entry is not a SIP URI.");
        }
        outboundInterface = dispatcher.outboundInterface(exchange.destination().viaPort());
        Branch branch = new Branch(exchange, recordRoutes ? request.address(HeaderNames.RECORD_ROUTE) : null);
        // createProxyBranches refuses a urn: target, and takes two forks to one URI for the same.
        getProxyBranchesMap().put(NodeDispatcher.servletUri(Uri.parse("sip:" + ++branches)), branch);
        startProxy();
        return branch;
    }

    /** One copy of the request, as the last role sent it on. */
    final class Branch extends ProxyBranchImpl {
        private static final long serialVersionUID = 1L;

        private final transient ClientExchange exchange;
        private final transient @Nullable NameAddress nodeEntry;

        private Branch(ClientExchange exchange, @Nullable NameAddress nodeEntry) {
            super(TransactionProxy.this.getOutboundInterface(), TransactionProxy.this);
            this.exchange = exchange;
            this.nodeEntry = nodeEntry;
            // The request has its Request-URI already, and the container's parser might refuse that.
            setTargetURI(null);
            SipRequest request = uncounted(exchange.request());
            if (nodeEntry != null) {
                request = request.pop(HeaderNames.RECORD_ROUTE);
                setRecordRoute(true);
                setRecordRouteURI(NodeDispatcher.servletUri(nodeEntry.uri()));
            }
            ((NodeRequest) getRequest())
                    .jain()
                    .replace(request.has(HeaderNames.VIA) ? request : request.withLines(HeaderNames.VIA, arrivalVia));
        }

        /** The last role's count of Max-Forwards is the container's. */
        private static SipRequest uncounted(SipRequest request) {
            String left = request.header(HeaderNames.MAX_FORWARDS);
            return left == null
                    ? request
                    : request.with(
                            HeaderNames.MAX_FORWARDS,
                            Integer.toString(Math.min(Integer.parseInt(left) + 1, MOST_FORWARDS)));
        }

        /** Without this, the container takes only the parameters of a branch's Record-Route URI. */
        @Override
        public boolean isAppSpecifiedRecordRoutingEnabled() {
            return true;
        }

        /** The container has made its copy, and sends it. */
        void transmit(NodeRequest proxied) {
            if (proxied.jain().getInviteTransaction() == null) {
                proxied.jain().replace(forWire(proxied.real()));
            }
            exchange.transmit(proxied);
        }

        /** What JSR 289 cannot say, and what the container adds for a dialog that it does not keep. */
        private SipRequest forWire(SipRequest proxied) {
            SipRequest asked = exchange.request();
            // It adds a transport to the Request-URI, and guesses the Via's from the URIs and not from the flow.
            SipRequest request = proxied.withUri(asked.uri());
            Via via = request.topVia();
            String transport = exchange.destination().flow().viaTransport();
            if (!via.transport().equals(transport)) {
                request = request.withTopVia(new Via(transport, via.sentBy(), via.params()));
            }
            if (!asked.has(HeaderNames.VIA)) {
                // A role hides the Vias, and the container cannot proxy without one.
                request = request.withLines(
                        HeaderNames.VIA, request.headers(HeaderNames.VIA).subList(0, 1));
            }
            return nodeEntry == null ? request : withOneEntry(request, asked);
        }

        /**
         * The container names its session in the entry, and writes a second for a change of transport. That session
         * ends with this transaction, and the response shows the caller an entry for its own side.
         */
        private static SipRequest withOneEntry(SipRequest proxied, SipRequest asked) {
            Uri written = Objects.requireNonNull(proxied.address(HeaderNames.RECORD_ROUTE))
                    .uri();
            for (String parameter : SESSION_PARAMETERS) {
                written = written.withoutParam(parameter);
            }
            return proxied.withLines(HeaderNames.RECORD_ROUTE, asked.headers(HeaderNames.RECORD_ROUTE))
                    .pop(HeaderNames.RECORD_ROUTE)
                    .push(HeaderNames.RECORD_ROUTE, written);
        }

        /**
         * The roles have had the response, and they choose what goes upstream. The container's choice cannot wait for a
         * role, forget a failure that one has dealt with, or pass a second 2xx.
         */
        @Override
        public void onResponse(MobicentsSipServletResponse response, int status) {}
    }
}

package waypost.server.apps.container;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import java.io.IOException;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import javax.servlet.ServletException;
import javax.sip.ClientTransaction;
import javax.sip.ResponseEvent;
import javax.sip.SipException;
import javax.sip.Transaction;
import javax.sip.address.SipURI;
import javax.sip.header.RouteHeader;
import javax.sip.header.ViaHeader;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.dispatchers.MessageDispatcher;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Proxies the requests inside a dialog that an application record-routed, and shows them and their responses to its
 * servlet (JSR 289 10.2.9). Restcomm's own Proxy remembers one request at a time, so that a PRACK or an UPDATE makes it
 * lose the INVITE's CANCEL or 200. Here each has transactions of its own, and the Proxy keeps to the initial request.
 * When the session is gone, by expiry or a restart, the requests still pass, unseen.
 */
final class InDialogProxy {
    private static final Logger LOG = LoggerFactory.getLogger(InDialogProxy.class);

    /** One request on its way. Only its call's queue touches it. */
    private static final class Relay {
        final SIPServerTransaction server;
        final ClientTransaction client;
        final @Nullable SipServletRequestImpl shown;
        boolean isProceeding;
        boolean isCancelled;

        Relay(SIPServerTransaction server, ClientTransaction client, @Nullable SipServletRequestImpl shown) {
            this.server = server;
            this.client = client;
            this.shown = shown;
        }
    }

    private final NodeConnector connector;
    private final Sessions sessions;
    private final Supervision supervision;

    /** Under both its transactions, until the client transaction ends. */
    private final Map<Transaction, Relay> relays = new ConcurrentHashMap<>();

    InDialogProxy(NodeConnector connector, Sessions sessions) {
        this.connector = connector;
        this.sessions = sessions;
        supervision = new Supervision(sessions.getSipFactoryImpl());
    }

    boolean isFor(SIPRequest request) {
        return request.getToTag() != null
                && request.getHeader(RouteHeader.NAME) instanceof RouteHeader route
                && route.getAddress().getURI() instanceof SipURI uri
                && uri.getParameter(MessageDispatcher.RR_PARAM_PROXY_APP) != null
                && uri.getHost().equalsIgnoreCase(connector.getIpAddress(false));
    }

    /** @param server null for an ACK */
    void onRequest(SIPRequest request, @Nullable SIPServerTransaction server) {
        try {
            if (server != null && Request.CANCEL.equals(request.getMethod())) {
                onCancel(server);
            } else if (request.getMaxForwards().getMaxForwards() > 0) {
                proxy(request, server);
            } else if (server != null) {
                Failures.answer(server, Response.TOO_MANY_HOPS);
            }
        } catch (SipException | ServletException | IOException e) {
            LOG.warn("A {} could not be proxied", request.getMethod(), e);
            if (server != null && !Failures.isAnswered(server)) {
                Failures.answer(server, Response.SERVER_INTERNAL_ERROR);
            }
        }
    }

    private void proxy(SIPRequest request, @Nullable SIPServerTransaction server)
            throws SipException, ServletException, IOException {
        RouteHeader route = (RouteHeader) request.getHeader(RouteHeader.NAME);
        // Restcomm record-routes twice when the next hop names another transport.
        while (isFor(request)) {
            request.removeFirst(RouteHeader.NAME);
        }
        String applicationSession = ((SipURI) route.getAddress().getURI()).getParameter(MessageDispatcher.APP_ID);
        MobicentsSipSession session = sessions.ofProxy(applicationSession, request);
        SipServletRequestImpl shown = session == null ? null : supervision.show(request, server, route, session);
        if (server != null && Failures.isAnswered(server)) {
            return;
        }
        SIPRequest onward = (SIPRequest) request.clone();
        onward.getMaxForwards().decrementMaxForwards();
        if (Request.NOTIFY.equals(request.getMethod())) {
            // RFC 6665 4.3: a NOTIFY may make the dialog.
            onward.addFirst(SipFactoryImpl.headerFactory.createRecordRouteHeader(route.getAddress()));
        }
        onward.addFirst(connector.createViaHeader(MessageDispatcher.BRANCH_MAGIC_COOKIE + UUID.randomUUID(), false));
        if (server == null) {
            connector.getSipProvider().sendRequest(onward);
            return;
        }
        Relay relay = new Relay(server, connector.getSipProvider().getNewClientTransaction(onward), shown);
        relays.put(server, relay);
        relays.put(relay.client, relay);
        relay.client.sendRequest();
    }

    private void onCancel(SIPServerTransaction cancel) throws SipException {
        SIPServerTransaction invite = cancel.getCanceledInviteTransaction();
        Failures.answer(cancel, invite == null ? Response.CALL_OR_TRANSACTION_DOES_NOT_EXIST : Response.OK);
        Relay relay = invite == null ? null : relays.get(invite);
        if (relay != null && !relay.isCancelled && !Failures.isAnswered(relay.server)) {
            relay.isCancelled = true;
            cancelIfDue(relay);
        }
    }

    /** RFC 3261 9.1: not before a provisional response. */
    private void cancelIfDue(Relay relay) throws SipException {
        if (relay.isCancelled && relay.isProceeding) {
            connector
                    .getSipProvider()
                    .getNewClientTransaction(relay.client.createCancel())
                    .sendRequest();
        }
    }

    /** Returns whether the response is to a request that was proxied here. */
    boolean onResponse(ResponseEvent event) {
        Relay relay = event.getClientTransaction() == null ? null : relays.get(event.getClientTransaction());
        if (relay == null) {
            return false;
        }
        SIPResponse response = (SIPResponse) event.getResponse();
        try {
            if (!response.isFinalResponse() && !relay.isProceeding) {
                relay.isProceeding = true;
                cancelIfDue(relay);
            }
            if (response.getStatusCode() > Response.TRYING && !Failures.isAnswered(relay.server)) {
                if (relay.shown != null) {
                    supervision.show(response, relay.shown, relay.shown.getSipSession());
                }
                SIPResponse upstream = (SIPResponse) response.clone();
                upstream.removeFirst(ViaHeader.NAME);
                // Unlike sendResponse, this does not hold a 2xx to the rules for user agents.
                relay.server.sendMessage(upstream);
            }
        } catch (SipException | ServletException | IOException e) {
            LOG.warn("A {} could not be proxied", response.getStatusCode(), e);
        }
        return true;
    }

    /** Returns whether this was the client transaction of a request that was proxied here. */
    boolean onEnd(Transaction transaction) {
        Relay relay = transaction instanceof ClientTransaction ? relays.remove(transaction) : null;
        if (relay == null) {
            return false;
        }
        relays.remove(relay.server);
        // RFC 4320 4.2: no 408 for other methods.
        if (relay.server.isInviteTransaction() && !Failures.isAnswered(relay.server)) {
            Failures.answer(relay.server, Response.REQUEST_TIMEOUT);
        }
        return true;
    }
}

package waypost.container;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipURI;
import javax.servlet.sip.ar.SipApplicationRouter;
import javax.servlet.sip.ar.SipApplicationRouterInfo;
import javax.servlet.sip.ar.SipApplicationRoutingDirective;
import javax.servlet.sip.ar.SipApplicationRoutingRegion;
import javax.servlet.sip.ar.SipRouteModifier;
import javax.servlet.sip.ar.SipTargetedRequestInfo;
import javax.sip.header.ViaHeader;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.JainSipUtils;
import org.mobicents.servlet.sip.address.AddressImpl.ModifiableRule;
import org.mobicents.servlet.sip.address.SipURIImpl;
import org.mobicents.servlet.sip.core.DispatcherException;
import org.mobicents.servlet.sip.core.MobicentsExtendedListeningPoint;
import org.mobicents.servlet.sip.core.MobicentsSipFactory;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.mobicents.servlet.sip.core.SipContext;
import org.mobicents.servlet.sip.core.SipNetworkInterfaceManager;
import org.mobicents.servlet.sip.core.dispatchers.MessageDispatcherFactory;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import waypost.container.message.JainHeaders;
import waypost.container.message.JainRequest;
import waypost.sip.HostPort;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/**
 * Restcomm's request and response dispatchers, for the messages of this node's own sockets. The application, its
 * servlets and its sessions are the host's. The host's router, connectors and threads are left to other applications.
 */
final class NodeDispatcher {
    private final SipContext application;
    private final String host;
    private final SipFactoryImpl factory;
    private final MessageDispatcherFactory dispatchers;
    private final SipApplicationRouter router;
    private final SipNetworkInterfaceManager interfaces;
    private final Map<Integer, SipURI> outboundInterfaces = new HashMap<>();
    private final String applicationHash;

    NodeDispatcher(SipContext application, String host) {
        this.application = application;
        this.host = host;
        SipApplicationDispatcher hosts = application.getSipApplicationDispatcher();
        SipApplicationDispatcher ours = Overlay.of(SipApplicationDispatcher.class, new Dispatcher(), hosts);
        factory = new NodeMessages(ours);
        dispatchers = new MessageDispatcherFactory(ours);
        router = Overlay.of(SipApplicationRouter.class, new Router(), null);
        interfaces = Overlay.of(SipNetworkInterfaceManager.class, new Interfaces(), null);
        applicationHash = hosts.getHashFromApplicationName(application.getApplicationName());
    }

    SipContext application() {
        return application;
    }

    SipFactoryImpl factory() {
        return factory;
    }

    /** What the container names in the Via of a request that leaves by this port. */
    SipURI outboundInterface(int port) {
        return outboundInterfaces.computeIfAbsent(port, key -> servletUri(Uri.sip("", new HostPort(host, port))));
    }

    static SipURI servletUri(Uri uri) {
        return new SipURIImpl(JainHeaders.sipUri(uri), ModifiableRule.Modifiable);
    }

    /** A Via branch by which the container finds the session of a response. */
    String newBranch(MobicentsSipApplicationSession session) {
        return JainSipUtils.createBranch(session.getKey().getId(), applicationHash);
    }

    void handToMainServlet(MobicentsSipSession session) {
        try {
            session.setHandler(application.getServletHandler());
        } catch (ServletException e) {
            throw new IllegalStateException("sip.xml names no main servlet", e);
        }
    }

    /** Gives a request a new session, and calls the main servlet. */
    void dispatch(NodeRequest request) {
        JainRequest message = request.jain();
        SipRequest whole = message.message();
        // The dispatcher would let these pick a session, and refuse what a proxy should pass on.
        message.replace(withoutSessionTargets(whole));
        request.beforeServlet(() -> message.replace(whole));
        try {
            dispatchers.getRequestDispatcher(request, null).dispatchMessage(null, request);
        } catch (DispatcherException e) {
            throw new IllegalStateException("The container did not take a request", e);
        }
    }

    private static SipRequest withoutSessionTargets(SipRequest request) {
        String key = MobicentsSipApplicationSession.SIP_APPLICATION_KEY_PARAM_NAME;
        SipRequest plain = request.without("Join").without("Replaces");
        return plain.uri().params().has(key) ? plain.withUri(plain.uri().withoutParam(key)) : plain;
    }

    /** Finds a response's session and branch, and calls the main servlet, unless it is a 100 or the session is gone. */
    void dispatch(NodeResponse response) {
        try {
            dispatchers.getResponseDispatcher(response, null).dispatchMessage(null, response);
        } catch (DispatcherException e) {
            throw new IllegalStateException("The container did not take a response", e);
        }
    }

    @SuppressWarnings({"unused", "EffectivelyPrivate"}) // Called through an Overlay.
    private final class Dispatcher {
        MobicentsSipFactory getSipFactory() {
            return factory;
        }

        SipApplicationRouter getSipApplicationRouter() {
            return router;
        }

        SipNetworkInterfaceManager getSipNetworkInterfaceManager() {
            return interfaces;
        }

        /** Everything stays on the SIP thread. */
        boolean isBypassRequestExecutor() {
            return true;
        }

        boolean isBypassResponseExecutor() {
            return true;
        }

        /** Only responses to our own branches come here. The container's answer would take a DNS query. */
        boolean isViaHeaderExternal(ViaHeader via) {
            return false;
        }

        boolean isExternal(String address, int port, String transport) {
            return true;
        }
    }

    @SuppressWarnings("unused") // As above.
    private final class Router {
        SipApplicationRouterInfo getNextApplication(
                SipServletRequest request,
                @Nullable SipApplicationRoutingRegion region,
                SipApplicationRoutingDirective directive,
                @Nullable SipTargetedRequestInfo target,
                @Nullable Serializable state) {
            return new SipApplicationRouterInfo(
                    application.getApplicationName(),
                    SipApplicationRoutingRegion.NEUTRAL_REGION,
                    null,
                    null,
                    SipRouteModifier.NO_ROUTE,
                    null);
        }
    }

    /** Asked only for the second Record-Route entry of a change of transport, which {@link TransactionProxy} drops. */
    @SuppressWarnings("unused") // As above.
    private final class Interfaces {
        MobicentsExtendedListeningPoint findMatchingListeningPoint(String transport, boolean strict) {
            return Overlay.of(MobicentsExtendedListeningPoint.class, this, null);
        }

        boolean isUseStaticAddress() {
            return false;
        }

        @Nullable
        String getGlobalIpAddress() {
            return null;
        }

        javax.sip.address.SipURI createRecordRouteURI(boolean usesPublicAddress) {
            return JainHeaders.sipUri(Uri.sip("", new HostPort(host, HostPort.NO_PORT)));
        }
    }
}

package waypost.server.apps.container;

import gov.nist.javax.sip.ListeningPointExt;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.HopImpl;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.SIPMessageValve;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.text.ParseException;
import java.util.List;
import java.util.ListIterator;
import java.util.Properties;
import java.util.function.Consumer;
import javax.sip.InvalidArgumentException;
import javax.sip.ListeningPoint;
import javax.sip.SipException;
import javax.sip.SipProvider;
import javax.sip.SipStack;
import javax.sip.address.Hop;
import javax.sip.address.Router;
import javax.sip.header.RouteHeader;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.mobicents.servlet.sip.SipConnector;
import org.mobicents.servlet.sip.core.ExtendedListeningPoint;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import waypost.net.Addresses;
import waypost.server.apps.DeploymentException;
import waypost.server.apps.NodeLink;
import waypost.sip.Uri;

/**
 * The container's SIP stack, on a loopback UDP port. It hears only the node and sends only to the node, whatever a
 * message says, so it looks up no name and relays for nobody.
 */
final class NodeConnector extends ExtendedListeningPoint {
    private final String host;

    private NodeConnector(SipProvider provider, ListeningPointExt point, SipConnector connector) {
        super(provider, point, connector);
        host = connector.getIpAddress();
    }

    /** @param onInitial sees each initial request that the application sends */
    static NodeConnector open(NodeLink node, Consumer<SIPRequest> onInitial) {
        try {
            Stack stack = new Stack(node, onInitial);
            int port;
            // The stack cannot be told to take any free port.
            try (DatagramSocket probe = new DatagramSocket(0, node.loopback())) {
                port = probe.getLocalPort();
            }
            ListeningPoint point =
                    stack.createListeningPoint(Addresses.bare(node.loopback()), port, ListeningPoint.UDP);
            SipConnector connector = new SipConnector();
            connector.setIpAddress(node.ownHost());
            connector.setPort(port);
            connector.setTransport(ListeningPoint.UDP);
            return new NodeConnector(stack.createSipProvider(point), (ListeningPointExt) point, connector);
        } catch (IOException | SipException | InvalidArgumentException e) {
            throw new DeploymentException("Its container cannot listen on " + Addresses.bare(node.loopback()), e);
        }
    }

    SipStackImpl stack() {
        return (SipStackImpl) getSipProvider().getSipStack();
    }

    @Override
    public String getIpAddress(boolean usePublicAddress) {
        return host;
    }

    @Override
    public List<String> getIpAddresses() {
        return List.of(host);
    }

    private static final class Stack extends SipStackImpl {
        Stack(NodeLink node, Consumer<SIPRequest> onInitial) throws SipException {
            super(properties(node.ownHost()));
            Hop toNode = new HopImpl(
                    Addresses.bare(node.address().getAddress()), node.address().getPort(), ListeningPoint.UDP);
            setAddressResolver(hop -> toNode);
            setRouter(new ToNode(node, toNode, onInitial));
            sipMessageValves.add(new FromNode(node.address()));
        }

        private static Properties properties(String name) {
            String own = "gov.nist.javax.sip.";
            Properties properties = new Properties();
            properties.put("javax.sip.STACK_NAME", name);
            properties.put("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
            properties.put("javax.sip.USE_ROUTER_FOR_ALL_URIS", "true");
            properties.put(own + "AUTOMATIC_DIALOG_ERROR_HANDLING", "false");
            properties.put(own + "LOOSE_DIALOG_VALIDATION", "true");
            properties.put(own + "DELIVER_UNSOLICITED_NOTIFY", "true");
            // One thread reads and parses, which keeps a call's messages in order. It runs no servlet.
            properties.put(own + "THREAD_POOL_SIZE", "1");
            properties.put(own + "REENTRANT_LISTENER", "true");
            properties.put(own + "RECEIVE_UDP_BUFFER_SIZE", "4194304");
            properties.put(own + "SEND_UDP_BUFFER_SIZE", "262144");
            // Else a request that a servlet never answers would stay for good. The node cancels an INVITE.
            properties.put(own + "MAX_TX_LIFETIME_NON_INVITE", "70");
            properties.put(own + "STACK_LOGGER", QuietStackLog.class.getName());
            return properties;
        }
    }

    /** An initial request that names no role of the node goes to the S-CSCF, which knows every way on. */
    private record ToNode(NodeLink node, Hop hop, Consumer<SIPRequest> onInitial) implements Router {
        @Override
        public Hop getNextHop(Request request) throws SipException {
            SIPRequest leaving = (SIPRequest) request;
            if (leaving.getToTag() != null || Request.CANCEL.equals(request.getMethod())) {
                return hop;
            }
            RouteHeader top = (RouteHeader) request.getHeader(RouteHeader.NAME);
            if (top == null || !node.isNode(Uri.parse(top.getAddress().getURI().toString()))) {
                try {
                    request.addFirst(
                            SipFactoryImpl.headerFactory.createRouteHeader(SipFactoryImpl.addressFactory.createAddress(
                                    node.scscf().bracketed())));
                } catch (ParseException e) {
                    throw new SipException("The S-CSCF's URI cannot be a Route", e);
                }
            }
            onInitial.accept(leaving);
            return hop;
        }

        @Override
        public Hop getOutboundProxy() {
            return hop;
        }

        @Override
        @SuppressWarnings("deprecation")
        public ListIterator<Hop> getNextHops(Request request) {
            return List.of(hop).listIterator();
        }
    }

    /** The node believes what comes from this port, so no other process on the machine may feed it. */
    private record FromNode(InetSocketAddress node) implements SIPMessageValve {
        @Override
        public boolean processRequest(SIPRequest request, MessageChannel channel) {
            return isFromNode(request);
        }

        @Override
        public boolean processResponse(Response response, MessageChannel channel) {
            return isFromNode((SIPMessage) response);
        }

        private boolean isFromNode(SIPMessage message) {
            return node.getAddress().equals(message.getPeerPacketSourceAddress())
                    && node.getPort() == message.getPeerPacketSourcePort();
        }

        @Override
        public void init(SipStack stack) {}

        @Override
        public void destroy() {}
    }
}

package waypost.container;

import java.io.IOException;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.servlet.RequestDispatcher;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.sip.Address;
import javax.servlet.sip.Proxy;
import javax.servlet.sip.SipServletResponse;
import javax.sip.Transaction;
import javax.sip.message.Message;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.address.AddressImpl;
import org.mobicents.servlet.sip.address.AddressImpl.ModifiableRule;
import org.mobicents.servlet.sip.core.MobicentsSipServlet;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.message.Servlet3SipServletRequestImpl;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import waypost.container.message.JainHeaders;
import waypost.container.message.JainRequest;
import waypost.container.message.JainResponse;
import waypost.proxy.Hop;
import waypost.servlet.RoleRequest;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** The container's servlet request, over the real message. It is sent, and answered, by this node's own transport. */
final class NodeRequest extends Servlet3SipServletRequestImpl implements RoleRequest {
    private static final long serialVersionUID = 1L;

    private final boolean isInitial;
    private transient @Nullable Hop hop;
    private transient @Nullable Consumer<NodeRequest> sender;
    private transient @Nullable Supplier<Proxy> proxy;
    private transient @Nullable Runnable beforeServlet;

    /** @param isInitial true to the container even in a dialog, so that each transaction gets a session and a Proxy */
    NodeRequest(
            JainRequest request,
            SipFactoryImpl factory,
            @Nullable MobicentsSipSession session,
            @Nullable Transaction transaction,
            boolean isInitial) {
        super(request, factory, null, transaction, null, false);
        this.isInitial = isInitial;
        setSipSession(session);
    }

    JainRequest jain() {
        return (JainRequest) message;
    }

    SipRequest real() {
        return jain().message();
    }

    /** Makes this the request of one role. */
    void belongsTo(Hop roles, Supplier<Proxy> itsProxy) {
        hop = roles;
        proxy = itsProxy;
    }

    void sendsBy(Consumer<NodeRequest> transport) {
        sender = transport;
    }

    void beforeServlet(Runnable action) {
        beforeServlet = action;
    }

    void reachesServlet() {
        if (beforeServlet != null) {
            beforeServlet.run();
            beforeServlet = null;
        }
    }

    @Override
    public Hop hop() {
        Hop roles = Objects.requireNonNull(hop, "This request has not reached a role");
        roles.edit(real());
        return roles;
    }

    @Override
    public boolean isInitial() {
        return isInitial;
    }

    @Override
    public @Nullable Address getPoppedRoute() {
        Uri route = hop == null ? null : hop.route();
        if (route == null) {
            return null;
        }
        return new AddressImpl(
                SipFactoryImpl.addressFactory.createAddress(JainHeaders.uri(route)),
                null,
                ModifiableRule.NotModifiable);
    }

    @Override
    public Proxy getProxy(boolean create) {
        return Objects.requireNonNull(proxy, "Only a role proxies").get();
    }

    @Override
    public @Nullable String getHeader(String name) {
        List<String> values = jain().views().texts(getFullHeaderName(name));
        return values.isEmpty() ? null : values.get(0);
    }

    @Override
    public ListIterator<String> getHeaders(String name) {
        return jain().views().texts(getFullHeaderName(name)).listIterator();
    }

    @Override
    public SipServletResponse createResponse(int status, @Nullable String reason, boolean validate, boolean received) {
        SipResponse response = real().response(status);
        return createResponse(
                reason == null ? response : response.withReason(reason), sent -> hop().respond(sent.real()));
    }

    /** A response that the roles have made or chosen. */
    NodeResponse createResponse(SipResponse given, Consumer<NodeResponse> transport) {
        NodeResponse response =
                new NodeResponse(new JainResponse(given), sipFactoryImpl, getSipSession(), null, transport);
        response.setOriginalRequest(this);
        return response;
    }

    @Override
    public NodeRequest createCancel() {
        NodeRequest cancel = (NodeRequest) super.createCancel();
        cancel.sender = sender;
        return cancel;
    }

    /** The container's own would pick a next hop, ask the application router, and need a dialog for an ACK. */
    @Override
    public void send() {
        if (sender == null && transactionApplicationData.getProxyBranch() instanceof TransactionProxy.Branch branch) {
            sender = branch::transmit;
        }
        if (sender == null || isMessageSent) {
            throw new IllegalStateException("This request was received, or is already sent");
        }
        isMessageSent = true;
        sender.accept(this);
    }

    /** The container's own would make the target the session's handler, and so take responses past earlier roles. */
    @Override
    public RequestDispatcher getRequestDispatcher(String name) {
        MobicentsSipServlet target = Objects.requireNonNull(
                getSipSession().getSipApplicationSession().getSipContext().findSipServletByName(name), name);
        return new RequestDispatcher() {
            @Override
            public void forward(@Nullable ServletRequest request, @Nullable ServletResponse response)
                    throws ServletException, IOException {
                Servlet servlet = target.allocate();
                try {
                    servlet.service(request, response);
                } finally {
                    target.deallocate(servlet);
                }
            }

            @Override
            public void include(ServletRequest request, ServletResponse response) throws ServletException {
                throw new ServletException("A SIP Servlet includes no other (JSR 289 6.2.5)");
            }
        };
    }

    /** A proxy may change the body of a request that it received. */
    @Override
    protected void checkMessageState() {}

    @Override
    protected boolean containsRel100(Message given) {
        return given instanceof JainResponse response
                && response.message().lists(HeaderNames.REQUIRE, REL100_OPTION_TAG);
    }
}

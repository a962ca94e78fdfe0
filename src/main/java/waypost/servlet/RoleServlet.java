package waypost.servlet;

import java.io.IOException;
import java.util.Objects;
import java.util.Set;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.SipRequest;

/**
 * The servlet of one role, which {@code sip.xml} names after it. It runs on the SIP thread, and never blocks.
 *
 * <p>It gets every request that reaches the role, in a dialog or not, and none goes on by itself: the servlet answers,
 * calls {@code getProxy().proxyTo}, throws a {@link Refusal}, or gives the request's {@link #hop} to its rules. A CANCEL
 * and each response are only shown to it. A response goes on when it returns, with its edits.
 *
 * @param <R> the role's rules, which the node's wiring gives to {@link Node#provide}
 */
public abstract class RoleServlet<R> extends SipServlet {
    private static final long serialVersionUID = 1L;
    private static final Set<String> KNOWN_METHODS = Set.of(
            "INVITE",
            "ACK",
            "BYE",
            "PRACK",
            "UPDATE",
            "INFO",
            "OPTIONS",
            "REGISTER",
            "SUBSCRIBE",
            "NOTIFY",
            "PUBLISH",
            "REFER",
            "MESSAGE",
            "CANCEL");

    private final RoleName role;
    private final Class<R> type;
    private transient @Nullable R rules;

    protected RoleServlet(RoleName role, Class<R> type) {
        this.role = role;
        this.type = type;
    }

    protected final R rules() {
        if (rules == null) {
            Node node = (Node) getServletContext().getAttribute(Node.class.getName());
            rules = type.cast(Objects.requireNonNull(node.provided().get(role), role.title()));
        }
        return rules;
    }

    protected static Hop hop(SipServletRequest request) {
        return ((RoleRequest) request).hop();
    }

    /** See {@link waypost.proxy.Role#vouchesFor}. */
    public boolean vouchesFor(SipRequest request) {
        return false;
    }

    /** Every answer that the role gives itself leaves by here, such as presence's 200 to a PUBLISH. */
    public void sendResponse(SipServletResponse response) throws IOException {
        response.send();
    }

    /** Sends a request that the rules made, such as a NOTIFY. Its responses come to {@link #doResponse}. */
    public void sendRequest(SipServletRequest request) throws IOException {
        request.send();
    }

    /** Takes each method that the role has no {@code do} method for, extensions included. */
    protected abstract void doOtherRequest(SipServletRequest request) throws ServletException, IOException;

    @Override
    protected void doRequest(SipServletRequest request) throws ServletException, IOException {
        if (KNOWN_METHODS.contains(request.getMethod())) {
            super.doRequest(request);
        } else {
            doOtherRequest(request);
        }
    }

    @Override
    protected void doInvite(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doAck(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doBye(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doPrack(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doUpdate(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doInfo(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doOptions(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doRegister(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doSubscribe(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doNotify(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doPublish(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doRefer(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }

    @Override
    protected void doMessage(SipServletRequest request) throws ServletException, IOException {
        doOtherRequest(request);
    }
}

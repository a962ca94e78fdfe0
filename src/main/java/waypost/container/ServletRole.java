package waypost.container;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;
import waypost.proxy.Hop;
import waypost.proxy.Role;
import waypost.proxy.RoleName;
import waypost.servlet.RoleServlet;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** Forwards each message that reaches a role to that role's servlet, in process. */
record ServletRole(RoleName name, RoleServlet<?> servlet) implements Role {
    @Override
    public void onRequest(Hop hop) {
        inScope(hop, scope -> {
            NodeRequest request = scope.requestOf(hop);
            forward(request, request, null);
        });
    }

    @Override
    public void onCancel(Hop hop, List<String> reasons) {
        inScope(hop, scope -> {
            NodeRequest cancel = scope.show(hop, hop.request().cancel(reasons));
            forward(cancel, cancel, null);
        });
    }

    @Override
    public void answer(Hop hop, SipResponse response, Consumer<SipResponse> upstream) {
        inScope(
                hop,
                scope -> servlet.sendResponse(
                        scope.requestOf(hop).createResponse(response, sent -> upstream.accept(sent.real()))));
    }

    @Override
    public void send(Hop hop, Consumer<SipRequest> downstream) {
        inScope(hop, scope -> {
            NodeRequest own = scope.requestOf(hop);
            own.sendsBy(sent -> downstream.accept(sent.real()));
            servlet.sendRequest(own);
        });
    }

    /** As with a supervised proxy, the response goes on when the servlet returns, with its edits. */
    @Override
    public void onResponse(Hop hop, SipResponse received, Consumer<SipResponse> rules) {
        inScope(hop, scope -> {
            NodeResponse response = scope.responseTo(hop, received);
            forward((NodeRequest) response.getRequest(), null, response);
            rules.accept(response.real());
        });
    }

    @Override
    public boolean vouchesFor(SipRequest request) {
        return servlet.vouchesFor(request);
    }

    private interface ServletCall {
        void run(TransactionScope scope) throws ServletException, IOException;
    }

    private void inScope(Hop hop, ServletCall call) {
        TransactionScope scope = (TransactionScope) hop.outlet();
        scope.hold();
        try {
            call.run(scope);
        } catch (ServletException | IOException e) {
            throw new IllegalStateException("The servlet " + name.user() + " failed", e);
        } finally {
            scope.release();
        }
    }

    private void forward(NodeRequest context, @Nullable NodeRequest request, @Nullable NodeResponse response)
            throws ServletException, IOException {
        context.getRequestDispatcher(name.user()).forward(request, response);
    }
}

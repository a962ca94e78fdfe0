package waypost.container;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import waypost.net.Flow;
import waypost.proxy.Arrival;
import waypost.proxy.Node;
import waypost.proxy.Outlet;
import waypost.proxy.Upstream;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.transport.Sockets;

/** A request from the wire and its server transaction. */
final class ServerExchange implements Upstream {
    private final SipRequest request;
    private final Arrival arrival;
    private final Sockets sockets;
    private Flow replyFlow;
    private @Nullable SIPServerTransaction transaction;
    private @Nullable SIPRequest skeleton;
    private @Nullable Runnable whenAnswered;
    private Echoes.@Nullable Echo echo;
    private int lastStatus;

    ServerExchange(SipRequest request, Flow flow, Node node, Sockets sockets) {
        this.request = request;
        this.arrival = new Arrival(node, request, flow);
        this.sockets = sockets;
        this.replyFlow = flow;
    }

    SipRequest request() {
        return request;
    }

    Arrival arrival() {
        return arrival;
    }

    Flow replyFlow() {
        return replyFlow;
    }

    int lastStatus() {
        return lastStatus;
    }

    /** The first 2xx to an INVITE, as it was sent. */
    Echoes.@Nullable Echo echo() {
        return echo;
    }

    void bind(SIPServerTransaction serverTransaction, SIPRequest requestSkeleton) {
        transaction = serverTransaction;
        skeleton = requestSkeleton;
    }

    void whenAnswered(Runnable action) {
        whenAnswered = action;
    }

    /** Runs the roles. An INVITE that they do not answer at once gets 100 (RFC 3261 17.2.1). */
    void start(Outlet outlet) {
        arrival.start(outlet, this);
        if (lastStatus == 0 && request.is(Methods.INVITE)) {
            answer(request.response(100));
        }
    }

    /** Responds without a role. */
    void answer(SipResponse response) {
        arrival.record(response);
        respond(response);
    }

    @Override
    public void replyOver(Flow flow) {
        replyFlow = flow;
    }

    @Override
    public void respond(SipResponse response) {
        if (transaction == null || skeleton == null) {
            // The transaction ended with the first 2xx; later ones pass without it (RFC 3261 16.7 step 10).
            sockets.send(response.encode(), replyFlow);
            return;
        }
        lastStatus = response.status();
        BareSkeletons.Reply reply = new BareSkeletons.Reply(skeleton, lastStatus, response.encode(), replyFlow);
        if (response.isSuccess() && request.is(Methods.INVITE)) {
            echo = new Echoes.Echo(response.toTag(), reply.parcel);
        }
        try {
            transaction.sendMessage(reply);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (response.isFinal()) {
            transaction.setApplicationData(null);
            transaction = null;
            skeleton = null;
            Runnable action = whenAnswered;
            whenAnswered = null;
            if (action != null) {
                action.run();
            }
        }
    }
}

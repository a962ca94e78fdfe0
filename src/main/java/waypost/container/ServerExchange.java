package waypost.container;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.container.message.JainRequest;
import waypost.container.message.JainResponse;
import waypost.net.Flow;
import waypost.net.Scheduler;
import waypost.proxy.Arrival;
import waypost.proxy.Upstream;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** A request from the wire, with its server transaction unless it is the ACK of a 2xx. */
final class ServerExchange implements Upstream {
    /** By which the main servlet finds the exchange of a request. */
    static final String ATTRIBUTE = ServerExchange.class.getName();

    /** Near the sender's timer F, after which no response is of use to it. */
    private static final long TOO_LATE_NANOS = Duration.ofSeconds(31).toNanos();

    private final ServerSide side;
    private final SipRequest request;
    private final Arrival arrival;
    private final ResponsePath path;
    private final TransactionScope scope;
    private final long arrivedNanos = System.nanoTime();
    private @Nullable FlowServerTransaction transaction;
    private @Nullable NodeRequest unanswered;
    private Scheduler.@Nullable Timeout trying;
    private Repeated2xx.@Nullable Relayed first2xx;
    private int lastStatus;

    ServerExchange(ServerSide side, SipRequest request, Arrival arrival, ResponsePath path) {
        this.side = side;
        this.request = request;
        this.arrival = arrival;
        this.path = path;
        scope = side.scopeOf(request, this);
    }

    Arrival arrival() {
        return arrival;
    }

    @Nullable
    FlowServerTransaction transaction() {
        return transaction;
    }

    int lastStatus() {
        return lastStatus;
    }

    /** The first 2xx to an INVITE, as it was sent. */
    Repeated2xx.@Nullable Relayed first2xx() {
        return first2xx;
    }

    /** Gives the request to the container, which calls {@link #start} from the main servlet. */
    void dispatch(NodeDispatcher dispatcher, JainRequest message, @Nullable FlowServerTransaction its) {
        transaction = its;
        NodeRequest received = new NodeRequest(message, dispatcher.factory(), null, its, true);
        received.setAttribute(ATTRIBUTE, this);
        try {
            dispatcher.dispatch(received);
        } finally {
            if (its != null && unanswered == null && lastStatus == 0) {
                // The container failed before the servlet, and the transaction would wait for ever.
                its.respond(new JainResponse(request.response(500)));
            }
        }
    }

    /** Runs the roles. An INVITE that they do not answer at once gets 100 (RFC 3261 17.2.1). */
    void start(NodeRequest received) {
        scope.hold();
        try {
            scope.adopt(received.getSipSession());
            if (transaction != null) {
                scope.hold();
                unanswered = received;
            }
            arrival.start(scope, this);
            if (unanswered != null && !request.is(Methods.INVITE)) {
                trying = side.after(TRYING_DELAY, this::sayTrying);
            } else if (unanswered != null && lastStatus == 0) {
                sayTrying();
            }
        } finally {
            scope.release();
        }
    }

    private void sayTrying() {
        SipResponse response = request.response(100);
        arrival.record(response);
        respond(response);
    }

    @Override
    public void replyOver(Flow flow) {
        path.moveTo(flow);
    }

    /** RFC 4320 4: a request other than INVITE gets no provisional response but 100, and never a 408. */
    @Override
    public @Nullable SipResponse permitted(SipResponse response) {
        if (request.is(Methods.INVITE) || (response.isFinal() && response.status() != 408)) {
            return response;
        }
        if (!response.isFinal()) {
            return null;
        }
        if (System.nanoTime() - arrivedNanos < TOO_LATE_NANOS) {
            // The sender is still waiting, and this says the same of a server.
            return response.withStatus(504);
        }
        side.abandon(Objects.requireNonNull(transaction));
        answered();
        return null;
    }

    @Override
    public void respond(SipResponse response) {
        if (unanswered != null) {
            unanswered.createResponse(response, this::transmit).send(false);
        } else if (transaction != null) {
            // The transaction ended with the first 2xx; later ones pass without it (RFC 3261 16.7 step 10).
            path.send(response.encode());
        }
    }

    private void transmit(NodeResponse given) {
        FlowServerTransaction its = Objects.requireNonNull(transaction);
        JainResponse response = given.jain();
        lastStatus = response.getStatusCode();
        boolean accepts = lastStatus / 100 == 2 && request.is(Methods.INVITE);
        String toTag = accepts ? response.message().toTag() : "";
        byte[] sent = its.respond(response);
        if (accepts) {
            first2xx = new Repeated2xx.Relayed(toTag, sent, path);
            side.accepted(its);
        }
        if (lastStatus >= 200) {
            answered();
        }
    }

    private void answered() {
        unanswered = null;
        if (trying != null) {
            trying.cancel();
            trying = null;
        }
        scope.release();
    }
}

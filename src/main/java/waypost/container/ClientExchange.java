package waypost.container;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.container.message.JainRequest;
import waypost.container.message.JainResponse;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.proxy.Destination;
import waypost.proxy.Outlet;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** A request on its way out and its client transaction, as a branch of the container's Proxy or a user agent's. */
final class ClientExchange implements Outlet.Transaction {
    /** By which the main servlet finds the exchange of a response. */
    static final String ATTRIBUTE = ClientExchange.class.getName();

    /** 64*T1: how long responses to an INVITE may still come after its final one, or after its CANCEL. */
    private static final Duration AFTERMATH = Duration.ofSeconds(32);

    /** T4: how long a message may be under way, such as the 2xx of a second device behind a phone's address. */
    private static final Duration STRAGGLING = Duration.ofSeconds(5);

    /** The container keeps every provisional response, and a session for each To tag. Further ones go round it. */
    private static final int MOST_KEPT_BY_CONTAINER = 32;

    /** The container's side of an exchange. */
    interface Carrier {
        /** Has the container make the request and send it, which ends in {@link #transmit}. */
        void send(ClientExchange exchange);

        /** The same for its CANCEL. */
        void cancel();

        void dispatch(NodeResponse response);

        TransactionScope scope();

        /** The first 2xx that the node sent upstream for the INVITE that this came of. */
        Repeated2xx.@Nullable Relayed first2xx();
    }

    private final ClientSide side;
    private final Outlet.Listener listener;
    private SipRequest request;
    private Destination destination;
    private String branch = "";
    private @Nullable Carrier carrier;
    private @Nullable FlowClientTransaction transaction;
    private @Nullable FlowClientTransaction cancelling;
    private @Nullable List<String> cancelReasons;
    private @Nullable SipResponse arriving;
    private @Nullable SipRequest acknowledgement;
    private Scheduler.@Nullable Timeout aftermath;
    private String toTag = "";
    private int responses;
    private boolean isForked;

    ClientExchange(
            ClientSide side, SipRequest request, Destination destination, Outlet.Listener listener, Carrier carrier) {
        this.side = side;
        this.request = request;
        this.destination = destination;
        this.listener = listener;
        this.carrier = carrier;
    }

    String branch() {
        return branch;
    }

    /** As the last role sent it on, and from {@link #transmit} on as it went on the wire. */
    SipRequest request() {
        return request;
    }

    Destination destination() {
        return destination;
    }

    /** Whether a response came, so that a CANCEL may be sent (RFC 3261 9.1). */
    boolean isProceeding() {
        return responses > 0;
    }

    /** Sends over an open flow, which may be another than was asked for. */
    void start(Destination open) {
        if (carrier == null) {
            return;
        }
        destination = open;
        try {
            carrier.send(this);
        } catch (RuntimeException e) {
            fail(side.containerFault(e));
        }
        if (request.is(Methods.ACK)) {
            finish();
        }
    }

    /** The container sends the request or its CANCEL. */
    void transmit(NodeRequest outgoing) {
        JainRequest message = outgoing.jain();
        if (message.getInviteTransaction() != null) {
            SipRequest cancel = message.message().withValues(HeaderNames.REASON, Objects.requireNonNull(cancelReasons));
            listener.onSent(cancel);
            cancelling = side.transaction(message, destination, unused -> side.write(cancel, destination), () -> {});
            cancelling.start();
            return;
        }
        request = message.message();
        listener.onSent(request);
        if (request.is(Methods.ACK)) {
            side.write(request, destination);
            return;
        }
        branch = request.topVia().branch();
        side.expect(this);
        transaction = side.transaction(message, destination, this::write, () -> fail(side.silence(destination)));
        transaction.setApplicationData(outgoing.getTransactionApplicationData());
        outgoing.setTransaction(transaction);
        transaction.start();
    }

    /** The transaction sends or repeats the request, or the ACK of its failure. */
    private void write(SIPMessage sent) {
        if (!Methods.ACK.equals(((SIPRequest) sent).getMethod())) {
            if (!isWithdrawn() && !side.write(request, destination)) {
                side.later(() -> fail(side.unreachable(destination, "the message could not be sent")));
            }
            return;
        }
        if (acknowledgement == null) {
            acknowledgement = request.ackFor(Objects.requireNonNull(arriving));
        }
        side.write(acknowledgement, destination);
    }

    @Override
    public void cancel(List<String> reasons) {
        if (carrier == null || cancelReasons != null) {
            return;
        }
        cancelReasons = reasons;
        if (transaction == null) {
            finish();
            return;
        }
        side.after(AFTERMATH, () -> fail(side.silence(destination)));
        cancelIfProceeding();
    }

    /** A request other than INVITE has no CANCEL (RFC 3261 9.1). It is no longer repeated, and may still be answered. */
    private boolean isWithdrawn() {
        return cancelReasons != null && !request.is(Methods.INVITE);
    }

    private void cancelIfProceeding() {
        try {
            if (carrier != null && cancelReasons != null && !isWithdrawn() && cancelling == null && isProceeding()) {
                carrier.cancel();
            }
        } catch (RuntimeException e) {
            fail(side.containerFault(e));
        }
    }

    void receive(SipResponse response) {
        if (response.is(Methods.CANCEL) && cancelling != null) {
            cancelling.receive(new JainResponse(response));
            listener.onResponse(response);
        } else if (response.is(request.method())) {
            arriving = response;
            try {
                receiveOwn(response);
            } finally {
                arriving = null;
            }
        }
    }

    private void receiveOwn(SipResponse response) {
        Carrier carried = carrier;
        if (carried == null) {
            if (response.isSuccess()) {
                // A repeated 2xx, or that of another fork downstream, belongs to no transaction (RFC 6026 7.2).
                deliver();
            } else if (response.isFinal() && acknowledgement != null) {
                side.write(acknowledgement, destination);
            }
            return;
        }
        FlowClientTransaction its = Objects.requireNonNull(transaction);
        JainResponse message = new JainResponse(response);
        its.receive(message);
        carried.scope().hold();
        try {
            if ((++responses <= MOST_KEPT_BY_CONTAINER || response.isFinal()) && message.hasReadableVias()) {
                NodeResponse received = carried.scope().received(message, its);
                received.setAttribute(ATTRIBUTE, this);
                carried.dispatch(received);
            }
            // The container keeps a 100 from the servlets.
            deliver();
        } finally {
            carried.scope().release();
        }
        if (acknowledgement != null) {
            listener.onSent(acknowledgement);
        }
    }

    /** Passes the response that is being handled to the roles, once. */
    void deliver() {
        SipResponse response = arriving;
        arriving = null;
        if (response == null) {
            return;
        }
        Carrier carried = carrier;
        if (response.isFinal()) {
            finish();
        }
        listener.onResponse(response);
        if (destination.isPhone() && request.is(Methods.INVITE) && response.status() > 100) {
            followTags(response, carried);
        }
        cancelIfProceeding();
    }

    /** A phone that forms one dialog will at most repeat its 2xx, which can be relayed without the roles. */
    private void followTags(SipResponse response, @Nullable Carrier carried) {
        isForked |= !toTag.isEmpty() && !toTag.equals(response.toTag());
        toTag = response.toTag();
        Repeated2xx.Relayed first = carried == null || !response.isSuccess() ? null : carried.first2xx();
        if (first != null && first.toTag().equals(toTag)) {
            side.after(STRAGGLING, () -> leaveTo(first));
        }
    }

    private void leaveTo(Repeated2xx.Relayed first) {
        if (!isForked && aftermath != null) {
            aftermath.cancel();
            side.forget(this);
            side.repeated2xx().keep(branch, first, AFTERMATH.minus(STRAGGLING));
        }
    }

    void fail(Refusal refusal) {
        if (carrier == null) {
            return;
        }
        if (transaction != null) {
            transaction.terminate();
        }
        // The roles hear of it while the session is still there.
        TransactionScope scope = carrier.scope();
        scope.hold();
        try {
            finish();
            if (!request.is(Methods.ACK)) {
                listener.onFailure(refusal);
            }
        } finally {
            scope.release();
        }
    }

    private void finish() {
        Carrier carried = carrier;
        if (carried == null) {
            return;
        }
        carrier = null;
        side.stopWatching(this);
        if (request.is(Methods.INVITE) && transaction != null) {
            aftermath = side.after(AFTERMATH, () -> side.forget(this));
        } else {
            side.forget(this);
        }
        if (transaction != null) {
            transaction.setApplicationData(null);
            // This exchange repeats the ACK of a failure, so nothing is left for timer D.
            transaction.terminate();
            transaction = null;
        }
        carried.scope().release();
    }
}

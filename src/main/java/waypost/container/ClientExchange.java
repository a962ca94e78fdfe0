package waypost.container;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.SIPClientTransaction;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import javax.sip.SipException;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.proxy.Destination;
import waypost.proxy.Outlet;
import waypost.sip.Header;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;

/** A request on its way out and its client transaction, which is a proxy branch or stands alone. */
final class ClientExchange implements Outlet.Transaction {
    /** 64*T1: how long responses to an INVITE may still come after its final one, or after its CANCEL. */
    private static final Duration AFTERMATH = Duration.ofSeconds(32);

    /** T4: how long a message may be under way, such as the 2xx of a second device behind a phone's address. */
    private static final Duration STRAGGLING = Duration.ofSeconds(5);

    /** How an exchange gets its transaction. */
    interface Carrier {
        void send(ClientExchange exchange) throws SipException;

        void cancel(ClientExchange exchange) throws SipException;

        /** The transaction has its final response, or will get none. */
        default void finished() {}

        /** The first 2xx that the node sent upstream for the INVITE that this is a branch of. */
        default Echoes.@Nullable Echo echo() {
            return null;
        }
    }

    private final ClientSide side;
    private final Outlet.Listener listener;
    private final String branch = Tokens.branch();
    private SipRequest request;
    private Destination destination;
    private @Nullable Carrier carrier;
    private @Nullable SIPClientTransaction transaction;
    private @Nullable SIPRequest skeleton;
    private @Nullable SIPRequest cancelSkeleton;
    private @Nullable FlowChannel channel;
    private @Nullable List<String> cancelReasons;
    private @Nullable SipResponse arriving;
    private @Nullable SipRequest acknowledgement;
    private Scheduler.@Nullable Timeout aftermath;
    private String toTag = "";
    private boolean isForked;
    private boolean proceeding;
    private boolean finished;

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

    SipRequest request() {
        return request;
    }

    Destination destination() {
        return destination;
    }

    @Nullable
    Carrier carrier() {
        return carrier;
    }

    SIPClientTransaction transaction() {
        return Objects.requireNonNull(transaction);
    }

    /** Whether a provisional response came, so that a CANCEL may be sent (RFC 3261 9.1). */
    boolean isProceeding() {
        return proceeding;
    }

    /** Sends over an open flow, which may be another than was asked for. */
    void start(Destination open, Header via) {
        if (carrier == null) {
            return;
        }
        destination = open;
        request = request.push(via);
        try {
            carrier.send(this);
        } catch (SipException | RuntimeException e) {
            fail(side.containerFault(e));
        }
    }

    /** The transaction sends or retransmits the request, its CANCEL, or the ACK of its failure. */
    void transmit(SIPRequest sent, FlowChannel through) {
        if (Methods.ACK.equals(sent.getMethod())) {
            if (acknowledgement == null && arriving != null) {
                acknowledgement = request.ackFor(arriving);
            }
            write(Objects.requireNonNull(acknowledgement), false);
        } else if (Methods.CANCEL.equals(sent.getMethod())) {
            write(request.cancel(Objects.requireNonNullElse(cancelReasons, List.of())), cancelSkeleton == null);
            cancelSkeleton = sent;
        } else {
            boolean isFirst = skeleton == null;
            skeleton = sent;
            channel = through;
            transaction = isFirst ? (SIPClientTransaction) sent.getTransaction() : transaction;
            if (!write(request, isFirst)) {
                side.later(() -> fail(side.unreachable(destination, "the message could not be sent")));
            }
        }
    }

    private boolean write(SipRequest message, boolean isFirstTime) {
        if (isFirstTime) {
            listener.onSent(message);
        }
        return side.write(message, destination.flow());
    }

    @Override
    public void cancel(List<String> reasons) {
        if (finished || cancelReasons != null) {
            return;
        }
        cancelReasons = reasons;
        if (transaction == null) {
            finish();
            return;
        }
        side.after(AFTERMATH, () -> fail(side.silence(destination)));
        requestCancel();
    }

    private void requestCancel() {
        try {
            if (carrier != null && cancelSkeleton == null) {
                carrier.cancel(this);
            }
        } catch (SipException | RuntimeException e) {
            fail(side.containerFault(e));
        }
    }

    void receive(SipResponse response, TransactionLayer layer) {
        if (response.is(Methods.CANCEL)) {
            if (cancelSkeleton != null && cancelSkeleton.getTransaction() instanceof SIPClientTransaction cancelling) {
                layer.receive(Skeletons.answering(cancelSkeleton, response.status()), cancelling);
                listener.onResponse(response);
            }
            return;
        }
        if (!response.is(request.method())) {
            return;
        }
        boolean wasAcknowledged = acknowledgement != null;
        arriving = response;
        if (skeleton instanceof BareSkeletons.Request && transaction != null) {
            transaction.processResponse(BareSkeletons.response(response.status()), channel, null);
            deliver();
        } else if (skeleton != null && transaction != null && !(finished && response.isSuccess())) {
            layer.receive(Skeletons.answering(skeleton, response.status()), transaction);
        }
        if (response.isSuccess() && request.is(Methods.INVITE)) {
            // A repeated 2xx, or that of another fork downstream, belongs to no transaction (RFC 6026 7.2).
            deliver();
        }
        arriving = null;
        if (acknowledgement != null && !wasAcknowledged) {
            listener.onSent(acknowledgement);
        }
    }

    /** Passes on the response that the container is handling, once however often it reports it. */
    void deliver() {
        SipResponse response = arriving;
        arriving = null;
        if (response == null) {
            return;
        }
        proceeding = true;
        Carrier carried = carrier;
        if (response.isFinal()) {
            finish();
        }
        listener.onResponse(response);
        if (destination.isPhone() && request.is(Methods.INVITE) && response.status() > 100) {
            followTags(response, carried);
        }
        if (!finished && cancelReasons != null) {
            requestCancel();
        }
    }

    /** A phone that forms one dialog will at most repeat its 2xx, and an echo can relay that without the roles. */
    private void followTags(SipResponse response, @Nullable Carrier carried) {
        isForked |= !toTag.isEmpty() && !toTag.equals(response.toTag());
        toTag = response.toTag();
        Echoes.Echo echo = carried == null || !response.isSuccess() ? null : carried.echo();
        if (echo != null && echo.toTag().equals(toTag)) {
            side.after(STRAGGLING, () -> leaveTo(echo));
        }
    }

    private void leaveTo(Echoes.Echo echo) {
        if (!isForked && aftermath != null) {
            aftermath.cancel();
            side.forget(this);
            side.echoes().keep(branch, echo, AFTERMATH.minus(STRAGGLING));
        }
    }

    void fail(Refusal refusal) {
        if (finished) {
            return;
        }
        if (transaction != null) {
            side.terminate(transaction);
        }
        finish();
        listener.onFailure(refusal);
    }

    private void finish() {
        if (finished) {
            return;
        }
        finished = true;
        Objects.requireNonNull(carrier).finished();
        carrier = null;
        if (request.is(Methods.INVITE)) {
            aftermath = side.after(AFTERMATH, () -> side.forget(this));
        } else {
            side.forget(this);
        }
        if (channel != null && (acknowledgement == null && cancelSkeleton == null)) {
            channel.detach();
            channel = null;
            skeleton = null;
            transaction = null;
        }
    }
}

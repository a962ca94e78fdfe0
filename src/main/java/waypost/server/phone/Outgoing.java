package waypost.server.phone;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** A request that a phone sent, and the responses to it. A failed INVITE is acknowledged without being asked. */
public final class Outgoing {
    private final Phone phone;
    private final SipRequest request;
    private final Link link;
    private final Consumer<SipResponse> observer;
    private final Set<String> seen = ConcurrentHashMap.newKeySet();
    private final List<SipResponse> responses = new CopyOnWriteArrayList<>();
    private volatile @Nullable SipResponse lastTaken;

    Outgoing(Phone phone, SipRequest request, Link link, Consumer<SipResponse> observer) {
        this.phone = phone;
        this.request = request;
        this.link = link;
        this.observer = observer;
    }

    /** The request as it was sent. */
    public SipRequest request() {
        return request;
    }

    public String callId() {
        return request.callId();
    }

    /** Every response so far, without retransmissions. */
    public List<SipResponse> responses() {
        return List.copyOf(responses);
    }

    /** Waits for a response with this status, and fails at once if the request ends with another. */
    public SipResponse receives(int status) {
        return take(
                Integer.toString(status),
                response -> response.status() == status,
                response -> response.isFailure() || (response.isFinal() && status >= 200));
    }

    /** Waits for the final response, whatever it is. */
    public SipResponse receivesFinal() {
        return take("a final response", SipResponse::isFinal, response -> false);
    }

    private SipResponse take(String what, Predicate<SipResponse> wanted, Predicate<SipResponse> fatal) {
        Predicate<SipResponse> mine = responses::contains;
        SipResponse response =
                phone.mailbox().takeResponse(what + " to its " + request.method(), mine.and(wanted), mine.and(fatal));
        lastTaken = response;
        return response;
    }

    /** The dialog of the response that was last waited for, or else of the latest that formed one. */
    public Dialog dialog() {
        SipResponse taken = lastTaken;
        return phone.dialogOf(
                taken != null && formsDialog(taken)
                        ? taken
                        : responses.stream()
                                .filter(Outgoing::formsDialog)
                                .reduce((earlier, later) -> later)
                                .orElseThrow(() -> phone.mailbox().failure("has no dialog yet.")));
    }

    /** Waits for the 200 to an INVITE, and acknowledges it. */
    public Dialog isAnswered() {
        SipResponse answer = receives(200);
        Dialog dialog = phone.dialogOf(answer);
        dialog.acks(answer, Edits.none());
        return dialog;
    }

    /** Sends the CANCEL, once some response has come (RFC 3261 9.1). */
    public Outgoing cancels(String... reasons) {
        phone.mailbox()
                .await(
                        "any response, before it may cancel",
                        () -> responses.stream().findAny());
        return phone.transactions().start(request.cancel(List.of(reasons)), link, response -> {});
    }

    boolean isFinished() {
        return responses.stream().anyMatch(SipResponse::isFinal);
    }

    boolean needsNoRetransmission() {
        return request.is(Methods.INVITE) ? !responses.isEmpty() : isFinished();
    }

    /** Returns false for a retransmission. */
    boolean accept(SipResponse response) {
        boolean isInvite = request.is(Methods.INVITE);
        if (isInvite && response.isFailure()) {
            phone.transactions().send(link, request.ackFor(response).encode());
        }
        if (!seen.add(response.status() + " " + response.toTag() + " " + response.header(Dialog.RSEQ))) {
            if (isInvite && response.isSuccess()) {
                phone.dialogs().of(response, false).ifPresent(dialog -> dialog.repeatAck(response));
            }
            return false;
        }
        if (formsDialog(response)) {
            phone.dialogs().onResponse(request, response);
        }
        responses.add(response);
        observer.accept(response);
        return true;
    }

    private static boolean formsDialog(SipResponse response) {
        return response.status() > 100
                && !response.isFailure()
                && !response.toTag().isEmpty();
    }
}

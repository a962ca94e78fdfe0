package waypost.proxy;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import waypost.net.Flow;
import waypost.net.Locator;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.sip.Methods;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;
import waypost.trace.Lane;

/** One copy of a request on its way to one next hop, which is a role on this node or a list of addresses to try. */
public final class Fork {
    private static final Duration CANCEL_PATIENCE = Duration.ofSeconds(32);

    private final Hop hop;
    private final Node node;
    private final SipRequest request;
    private final ResponseHandler handler;
    private final Deque<Locator.Target> untried = new ArrayDeque<>(0);
    private @Nullable Consumer<List<String>> canceller;
    private Scheduler.@Nullable Timeout deadline;
    private boolean pending = true;
    private boolean cancelled;
    private boolean reached;
    private boolean madeUp;
    private boolean accepted;

    Fork(Hop hop, SipRequest request, ResponseHandler handler) {
        this.hop = hop;
        this.node = hop.node();
        this.request = request;
        this.handler = handler;
    }

    /** The request as the role sent it. */
    public SipRequest request() {
        return request;
    }

    /** Whether the next hop gave any sign of life, a 100 included. */
    public boolean wasReached() {
        return reached;
    }

    /** Whether the final response was made up here, because none came. */
    public boolean failedLocally() {
        return madeUp;
    }

    /** Ends the fork with 408 if the next hop gives no sign of life in this time. */
    public void giveUpAfter(Duration patience) {
        if (pending && !reached) {
            setDeadline(patience, () -> giveUp(silence(patience)));
        }
    }

    /** Cancels an INVITE. Its final response still reaches the handler. */
    public void cancel(List<String> reasons) {
        if (!pending || cancelled || !request.is(Methods.INVITE)) {
            return;
        }
        cancelled = true;
        untried.clear();
        if (canceller == null) {
            deliver(request.response(487));
        } else if (reached) {
            setDeadline(CANCEL_PATIENCE, () -> deliver(request.response(487)));
            canceller.accept(reasons);
        } else {
            // A silent next hop cannot be sent a CANCEL yet (RFC 3261 9.1), and the caller should not wait for it.
            canceller.accept(reasons);
            deliver(request.response(487));
        }
    }

    boolean isPending() {
        return pending;
    }

    boolean wasAccepted() {
        return accepted;
    }

    void abandon() {
        pending = false;
    }

    void start(Consumer<Fork> routing) {
        try {
            routing.accept(this);
        } catch (RuntimeException e) {
            fail(Refusals.of(e, hop.role()));
        }
    }

    void routeTo(Uri nextHop) {
        if (node.isLocal(nextHop)) {
            handOver();
            return;
        }
        CompletableFuture<List<Locator.Target>> located = node.locator().locate(nextHop);
        node.whenDone(
                located,
                () -> start(fork -> {
                    if (pending) {
                        untried.addAll(located.join());
                        tryNextAddress();
                    }
                }));
    }

    void sendTo(Destination destination) {
        new Attempt(this, destination, destination.flow().toString()).send();
    }

    private void tryNextAddress() {
        Locator.Target target = untried.remove();
        if (node.isLocal(target.address())) {
            handOver();
            return;
        }
        node.peers().applications().admit(request, target.address(), hop.role() == RoleName.SCSCF);
        Flow flow = new Flow(target.transport(), node.portFor(target.transport()), target.address());
        if (request.formsDialog() && node.peers().at(flow).kind() == Origin.Kind.ACCESS) {
            node.peers().learnStranger(request.callId(), target);
        }
        Attempt attempt =
                new Attempt(this, new Destination(flow, flow.localPort(), false, target.name()), target.name());
        if (!untried.isEmpty() && !request.is(Methods.ACK)) {
            attempt.failOverIfSilent();
        }
        attempt.send();
    }

    private void handOver() {
        RoleName next = node.localRoleFor(request);
        Lane from = node.lane(hop.role());
        Lane to = node.lane(next);
        node.trace().message(request.callId(), from, to, request);
        reached = true;
        clearDeadline();
        Hop nextHop = node.open(next, request, node.localOrigin(), hop.outlet(), response -> {
            node.trace().message(request.callId(), to, from, response);
            deliver(response);
        });
        canceller = reasons -> {
            node.trace().message(request.callId(), from, to, request.cancel(reasons));
            nextHop.cancel(reasons);
        };
        node.run(nextHop);
    }

    Hop hop() {
        return hop;
    }

    void cancelBy(Consumer<List<String>> newCanceller) {
        canceller = newCanceller;
    }

    /** RFC 3263 4.3: after silence, a transport error or a 503, the next address gets its turn. */
    boolean failOver(String why) {
        if (untried.isEmpty() || !pending || reached) {
            return false;
        }
        hop.note(why + " Trying the next address.");
        start(Fork::tryNextAddress);
        return true;
    }

    void heardFromNextHop(SipResponse response) {
        boolean wasSilent = !reached;
        reached = true;
        if (request.is(Methods.INVITE) && !response.isFinal() && !cancelled && pending) {
            Duration limit = node.ringTimeout();
            setDeadline(
                    limit,
                    () -> giveUp(new Refusal(408, "no-answer", "Nobody answered within " + limit.toSeconds() + " s.")));
        } else if (wasSilent) {
            clearDeadline();
        }
    }

    /** Lets a 503 that follows a 100 fail over too. */
    void forgetSignOfLife() {
        reached = reached && untried.isEmpty();
    }

    Refusal silence(Duration patience) {
        return new Refusal(
                408,
                "next-hop-silent",
                "The next hop, " + request.nextHop().withParams(Params.NONE) + ", did not answer within "
                        + patience.toMillis() + " ms.");
    }

    private void giveUp(Refusal refusal) {
        untried.clear();
        if (canceller != null && request.is(Methods.INVITE)) {
            canceller.accept(List.of());
        }
        fail(refusal);
    }

    void fail(Refusal refusal) {
        if (pending) {
            madeUp = true;
            node.trace().failure(request.callId(), node.lane(hop.role()), refusal.status(), refusal.failure());
            deliver(refusal.responseTo(request));
        }
    }

    void deliver(SipResponse response) {
        if (!pending && !(response.isSuccess() && request.is(Methods.INVITE))) {
            return;
        }
        if (response.isFinal()) {
            pending = false;
            accepted |= response.isSuccess();
            clearDeadline();
        }
        hop.receive(response, shown -> handler.onResponse(shown, this));
    }

    private void setDeadline(Duration delay, Runnable action) {
        clearDeadline();
        deadline = node.scheduler().after(delay, action);
    }

    private void clearDeadline() {
        if (deadline != null) {
            deadline.cancel();
            deadline = null;
        }
    }
}

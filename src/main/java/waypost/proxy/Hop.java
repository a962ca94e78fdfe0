package waypost.proxy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/**
 * One request at one role, with the response context of RFC 3261 16.7. Provisional and successful responses go upstream
 * at once. Failures are collected, and the best goes upstream when nothing is left to wait for.
 */
public final class Hop {
    private static final Logger LOG = LoggerFactory.getLogger(Hop.class);

    private final Node node;
    private final RoleName role;
    private final @Nullable Uri route;
    private final Origin origin;
    private final Upstream upstream;
    private final Outlet outlet;
    private final List<Fork> forks = new ArrayList<>(1);
    private SipRequest request;
    private @Nullable Role taker;
    private @Nullable UnaryOperator<SipResponse> responseEdit;
    private @Nullable SipResponse bestFailure;
    private int busy;
    private boolean answered;
    private boolean cancelled;
    private boolean declined;
    private boolean outOfHops;

    Hop(
            Node node,
            RoleName role,
            SipRequest request,
            @Nullable Uri route,
            Origin origin,
            Upstream upstream,
            Outlet outlet) {
        this.node = node;
        this.role = role;
        this.request = request;
        this.route = route;
        this.origin = origin;
        this.upstream = upstream;
        this.outlet = outlet;
    }

    /** The request without this role's Route entry, and with Max-Forwards counted down. */
    public SipRequest request() {
        return request;
    }

    /** Takes a servlet's edits to the request. */
    public void edit(SipRequest edited) {
        request = edited;
    }

    /** The Route entry that brought the request to this role. Anyone can write one: rely only on what is sealed. */
    public @Nullable Uri route() {
        return route;
    }

    public Origin origin() {
        return origin;
    }

    /** Records a decision in the trace, as a sentence that a user can act on. */
    public void note(String sentence) {
        node.trace().decision(request.callId(), node.lane(role), sentence);
    }

    /** Sends a request to its top Route or Request-URI, and relays the responses. Each call adds a parallel fork. */
    public Fork forward(SipRequest outgoing) {
        return forward(outgoing, (response, fork) -> respond(response));
    }

    public Fork forward(SipRequest outgoing, ResponseHandler handler) {
        return forward(outgoing, outgoing.nextHop(), handler);
    }

    /** Sends a request, unchanged, to a next hop that it does not name itself. */
    public Fork forward(SipRequest outgoing, Uri nextHop, ResponseHandler handler) {
        return start(outgoing, handler, fork -> fork.routeTo(nextHop));
    }

    /** Sends a request down a flow, whatever its Route and Request-URI say. */
    public Fork forward(SipRequest outgoing, Destination destination, ResponseHandler handler) {
        return start(outgoing, handler, fork -> fork.sendTo(destination));
    }

    /** Answers, or relays a response. Via is put back as the request had it, so no next hop can redirect a response. */
    public void respond(SipResponse response) {
        if (response.isFailure()) {
            guard(() -> collect(response));
        } else if (!answered || (response.isSuccess() && request.is(Methods.INVITE))) {
            sendUpstream(response);
            if (response.isSuccess()) {
                forks.forEach(fork -> fork.cancel(List.of("SIP;cause=200;text=\"Call completed elsewhere\"")));
            }
        }
    }

    /** Traces a failure and answers with it, as throwing the refusal would. */
    public void refuse(Refusal refusal) {
        node.trace().failure(request.callId(), node.lane(role), refusal.status(), refusal.failure());
        respond(refusal.responseTo(request));
    }

    /** Edits or observes every response that leaves this role, its own refusals included, after earlier edits. */
    public void onResponse(UnaryOperator<SipResponse> edit) {
        UnaryOperator<SipResponse> earlier = responseEdit;
        responseEdit = earlier == null ? edit : response -> edit.apply(earlier.apply(response));
    }

    /** Sends responses over another flow than the request came on (TS 33.203 7.1). */
    public void replyOver(Flow flow) {
        upstream.replyOver(flow);
    }

    /**
     * Goes on when a result is ready: at once if it is already, else later on the SIP thread. A failure is answered as
     * if the role had thrown it.
     */
    public <T> void await(CompletableFuture<T> result, Consumer<T> next) {
        if (result.isDone()) {
            guard(() -> next.accept(result.join()));
            return;
        }
        busy++;
        node.whenDone(
                result,
                () -> guard(() -> {
                    busy--;
                    next.accept(result.join());
                }));
    }

    /** Whether forwarding is pointless: the request is answered, cancelled, or declined with a 6xx. */
    public boolean isOver() {
        return answered || cancelled || declined;
    }

    /** RFC 3261 16.10. With no fork to answer for it, the role answers 487 itself. */
    public void cancel(List<String> reasons) {
        if (answered || cancelled || !request.is(Methods.INVITE)) {
            return;
        }
        cancelled = true;
        if (taker != null) {
            taker.onCancel(this, reasons);
        }
        // A 2xx that the role still holds, as for a media relay, must not come after a 487.
        if (hasPendingFork() || forks.stream().anyMatch(Fork::wasAccepted)) {
            guard(() -> List.copyOf(forks).forEach(fork -> fork.cancel(reasons)));
        } else {
            sendUpstream(request.response(487));
        }
    }

    Node node() {
        return node;
    }

    RoleName role() {
        return role;
    }

    void runBy(Role its) {
        taker = its;
        its.onRequest(this);
    }

    /** RFC 3261 16.3 step 3 binds only a proxy: the role may still answer the request itself. */
    void forbidForwarding() {
        outOfHops = true;
    }

    /** Shows a fork's response to the role, and then gives it to that fork's handler. */
    void receive(SipResponse response, Consumer<SipResponse> handler) {
        Role servlet = node.role(role);
        guard(() -> {
            if (servlet == null) {
                handler.accept(response);
            } else {
                servlet.onResponse(this, response, handler);
            }
        });
    }

    /** What this request's forks leave the node by. */
    public Outlet outlet() {
        return outlet;
    }

    /** Runs a role's code, turns what it throws into a response, and then sees whether the request is finished. */
    void guard(Runnable work) {
        busy++;
        try {
            work.run();
        } catch (RuntimeException e) {
            refuse(Refusals.of(e, role));
        } finally {
            busy--;
        }
        settle();
    }

    private Fork start(SipRequest outgoing, ResponseHandler handler, Consumer<Fork> routing) {
        if (outOfHops) {
            throw new Refusal(
                    483, "too-many-hops", "Max-Forwards ran out at the " + role.title() + ": look for a routing loop.");
        }
        Fork fork = new Fork(this, outgoing, handler);
        if (isOver()) {
            fork.abandon();
        } else {
            forks.add(fork);
            guard(() -> fork.start(routing));
        }
        return fork;
    }

    private void collect(SipResponse failure) {
        if (bestFailure == null || rank(failure) < rank(bestFailure)) {
            bestFailure = failure;
        } else if (isChallenge(failure) && isChallenge(bestFailure)) {
            bestFailure = withChallengesOf(failure, bestFailure);
        }
        if (failure.status() >= 600) {
            declined = true;
            List.copyOf(forks).forEach(fork -> fork.cancel(List.of()));
        }
    }

    private static boolean isChallenge(SipResponse response) {
        return response.status() == 401 || response.status() == 407;
    }

    /** RFC 3261 16.7 step 7: the caller must be able to answer every fork. */
    private static SipResponse withChallengesOf(SipResponse other, SipResponse best) {
        SipResponse all = best;
        for (String name : List.of("WWW-Authenticate", "Proxy-Authenticate")) {
            List<Header> lines = new ArrayList<>(best.headers(name));
            lines.addAll(other.headers(name));
            all = all.withLines(name, lines);
        }
        return all;
    }

    /** RFC 3261 16.7 step 6. Within a class, what a phone said beats what only tells of an absent one. */
    private int rank(SipResponse failure) {
        int status = failure.status();
        if (status >= 600 || (cancelled && status == 487)) {
            return status >= 600 ? 0 : 1;
        }
        return status / 100 * 10
                + switch (status) {
                    case 401, 407, 415, 420, 484 -> 0;
                    case 480, 503 -> 2;
                    case 408, 430, 487 -> 3;
                    default -> 1;
                };
    }

    private boolean hasPendingFork() {
        for (Fork fork : forks) {
            if (fork.isPending()) {
                return true;
            }
        }
        return false;
    }

    private void settle() {
        if (answered || busy > 0 || request.is(Methods.ACK) || hasPendingFork()) {
            return;
        }
        if (bestFailure != null) {
            sendUpstream(bestFailure);
        } else if (cancelled) {
            sendUpstream(request.response(487));
        } else {
            refuse(Refusals.of(new IllegalStateException(request.method() + " was left unanswered"), role));
        }
    }

    private void sendUpstream(SipResponse response) {
        SipResponse edited = response;
        try {
            edited = responseEdit == null ? response : responseEdit.apply(response);
        } catch (RuntimeException e) {
            // The unedited response may hold what this role must hide, so it cannot pass.
            Refusal refusal = Refusals.of(e, role);
            LOG.debug("A {} response could not be relayed", response.status(), e);
            node.trace().failure(request.callId(), node.lane(role), refusal.status(), refusal.failure());
            if (answered || !response.isFinal()) {
                return;
            }
            edited = (refusal.status() == 400 ? new Refusal(502, refusal.failure()) : refusal).responseTo(request);
        }
        answered |= edited.isFinal();
        SipResponse leaving = edited.withLines(HeaderNames.VIA, request.headers(HeaderNames.VIA));
        if (taker != null && forks.isEmpty()) {
            taker.answer(this, leaving, upstream::respond);
        } else {
            upstream.respond(leaving);
        }
    }
}

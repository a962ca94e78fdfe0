package waypost.dialog;

import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/**
 * One fork's dialog. It has up to two usages (RFC 5057): a call, and a subscription, which may outlive the call as that
 * of a transfer does.
 */
final class Dialog {
    /** How far the call has come. */
    enum CallState {
        NONE,
        EARLY,
        CONFIRMED,
        /** A BYE is on its way. */
        ENDING
    }

    private final String calleeTag;
    private final End caller;
    private final End callee;
    private final Lifetimes lifetimes;
    private CallState call = CallState.NONE;
    private long answeredAt;
    private long sessionEnd = Long.MAX_VALUE;
    private long doubtEnd = Long.MAX_VALUE;
    private long subscriptionEnd;
    private boolean awaitsAck;
    private boolean isResumed;
    private boolean wasEnded;

    Dialog(String calleeTag, End caller, End callee, Lifetimes lifetimes) {
        this.calleeTag = calleeTag;
        this.caller = caller;
        this.callee = callee;
        this.lifetimes = lifetimes;
    }

    String calleeTag() {
        return calleeTag;
    }

    End end(Party party) {
        return party == Party.CALLER ? caller : callee;
    }

    CallState call() {
        return call;
    }

    long answeredAt() {
        return answeredAt;
    }

    boolean isAlive() {
        return call != CallState.NONE || subscriptionEnd > 0;
    }

    /** A call cannot start inside a subscription, where no filter criteria would see it. */
    boolean accepts(SipRequest request) {
        boolean needsCall = SessionTimers.refreshes(request) || request.is(Methods.PRACK) || request.is(Methods.INFO);
        return needsCall ? call != CallState.NONE || (isResumed && !wasEnded) : isAlive();
    }

    /** Whether a response to the initial request can still change it. A late copy of a 2xx cannot. */
    boolean isBeingSetUp() {
        return !wasEnded && answeredAt == 0;
    }

    /** Takes a response to the request that began the dialog. */
    void setUpBy(SipResponse response, boolean isCall) {
        if (!response.isFinal()) {
            call = CallState.EARLY;
            return;
        }
        answeredAt = lifetimes.now();
        if (isCall) {
            call = CallState.CONFIRMED;
            sessionEnd = lifetimes.sessionEnd(response);
            doubtEnd = answeredAt + Lifetimes.GRACE;
            awaitsAck = true;
        } else {
            subscriptionEnd = Math.max(subscriptionEnd, lifetimes.subscriptionEnd(response));
        }
    }

    /** Takes up a dialog that began before a restart, judging its kind by the first request seen since. */
    void resume(boolean isCall) {
        isResumed = true;
        answeredAt = lifetimes.now();
        if (isCall) {
            call = CallState.CONFIRMED;
        } else {
            subscriptionEnd = answeredAt + Lifetimes.GRACE;
        }
    }

    void onRequest(SipRequest request, Party sender) {
        end(sender).sent(request.cseq().number());
        if (refreshesTarget(request)) {
            end(sender).moveTo(RemoteTargets.of(request));
        }
        if (request.is(Methods.ACK) && awaitsAck) {
            awaitsAck = false;
            doubtEnd = Long.MAX_VALUE;
        } else if (SessionTimers.refreshes(request) && call == CallState.NONE) {
            call = CallState.CONFIRMED;
        } else if (request.is(Methods.BYE) && call == CallState.CONFIRMED) {
            call = CallState.ENDING;
        } else if (request.is(Methods.NOTIFY)) {
            long stated = lifetimes.subscriptionEnd(request);
            if (stated > 0) {
                subscriptionEnd = stated;
            } else if (subscriptionEnd == 0) {
                subscriptionEnd = lifetimes.now() + Lifetimes.GRACE;
            }
        }
    }

    void onResponse(SipRequest request, Party sender, SipResponse response) {
        if (!response.isFailure() && refreshesTarget(request)) {
            end(sender.other()).moveTo(RemoteTargets.of(response));
        }
        int status = response.status();
        if (!response.isFinal() || !isAlive()) {
            return;
        }
        boolean isChallenge = status == 401 || status == 407;
        boolean isGone = status == 408 || status == 430 || status == 480 || status == 481;
        switch (request.method()) {
            case Methods.BYE -> {
                if (!isChallenge) {
                    endCall();
                } else if (call == CallState.ENDING) {
                    call = CallState.CONFIRMED;
                }
            }
            case Methods.INVITE, Methods.UPDATE -> onSessionRefresh(response, isGone);
            case Methods.SUBSCRIBE, Methods.REFER -> {
                if (response.isSuccess()) {
                    long floor = request.is(Methods.REFER) ? subscriptionEnd : 0;
                    subscriptionEnd = Math.max(floor, lifetimes.subscriptionEnd(response));
                } else if (status == 481) {
                    endSubscription();
                }
            }
            case Methods.NOTIFY -> {
                if (isGone || (!isChallenge && SubscriptionStates.isTerminated(request))) {
                    endSubscription();
                }
            }
            default -> {
                // After a restart, the phones alone know whether the call still exists.
                if (isResumed && status == 481) {
                    doubt();
                }
            }
        }
    }

    /** RFC 3261 12.2.1.2: a phone that finds its peer gone should hang up. If it does not, the network will. */
    private void onSessionRefresh(SipResponse response, boolean isGone) {
        if (call != CallState.CONFIRMED) {
            return;
        }
        if (response.isSuccess()) {
            sessionEnd = lifetimes.sessionEnd(response);
            doubtEnd = Long.MAX_VALUE;
        } else if (isGone) {
            doubt();
        }
    }

    private void doubt() {
        doubtEnd = Math.min(doubtEnd, lifetimes.now() + Lifetimes.GRACE);
    }

    void endCall() {
        call = CallState.NONE;
        wasEnded = true;
    }

    void endSubscription() {
        subscriptionEnd = 0;
        wasEnded |= call == CallState.NONE;
    }

    /** When the call must be over, if it is answered. */
    long callDeadline() {
        return answeredAt == 0 || call == CallState.NONE
                ? Long.MAX_VALUE
                : Math.min(Math.min(sessionEnd, doubtEnd), answeredAt + lifetimes.maxAge());
    }

    long subscriptionDeadline() {
        return subscriptionEnd == 0 ? Long.MAX_VALUE : subscriptionEnd;
    }

    /** Why {@link #callDeadline} is what it is. */
    String whyOverdue() {
        long deadline = callDeadline();
        if (deadline == sessionEnd) {
            return "Neither phone refreshed the session in time";
        }
        return deadline == doubtEnd ? "A phone stopped answering" : "The call reached its maximum age";
    }

    private static boolean refreshesTarget(SipRequest request) {
        return SessionTimers.refreshes(request)
                || request.is(Methods.SUBSCRIBE)
                || request.is(Methods.NOTIFY)
                || request.is(Methods.REFER);
    }
}

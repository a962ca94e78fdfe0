package waypost.proxy;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.trace.Lane;

/** One fork's try at one address: the point where a request leaves the node, and its responses come in. */
final class Attempt implements Outlet.Listener {
    private final Fork fork;
    private final Node node;
    private final Destination destination;
    private final Origin peer;
    private final Lane ours;
    private final Lane theirs;
    private Outlet.@Nullable Transaction transaction;
    private Scheduler.@Nullable Timeout patience;
    private @Nullable String lastSuccessTag;
    private boolean superseded;

    Attempt(Fork fork, Destination destination, String name) {
        this.fork = fork;
        this.node = fork.hop().node();
        this.destination = destination;
        Origin listed = node.peers().at(destination.flow());
        if (destination.isPhone()) {
            peer = new Origin(Origin.Kind.ACCESS, node.domain(), destination.flow());
        } else {
            peer = listed.kind() == Origin.Kind.ACCESS
                    ? new Origin(Origin.Kind.UNTRUSTED, name, destination.flow())
                    : listed;
        }
        ours = node.lane(fork.hop().role());
        theirs = Lanes.of(peer, destination.flow());
    }

    void giveUpAfter(Duration delay) {
        patience = node.scheduler().after(delay, () -> {
            if (supersede(destination.flow() + " did not answer within " + delay.toMillis() + " ms.")) {
                cancel(List.of());
            }
        });
    }

    void send() {
        fork.cancelBy(this::cancel);
        transaction = fork.hop().outlet().send(TrustBoundary.leaving(fork.request(), peer), destination, this);
    }

    private void cancel(List<String> reasons) {
        if (transaction != null) {
            transaction.cancel(reasons);
        }
    }

    @Override
    public void onSent(SipRequest request) {
        node.trace().message(request.callId(), ours, theirs, request);
    }

    @Override
    public void onResponse(SipResponse response) {
        if (!response.isSuccess() || !response.toTag().equals(lastSuccessTag)) {
            node.trace().message(fork.request().callId(), theirs, ours, response);
        }
        if (response.is(Methods.CANCEL) || (superseded && !response.isSuccess())) {
            return;
        }
        stopWaiting();
        if (response.status() == 503) {
            fork.forgetSignOfLife();
            if (supersede(destination.flow() + " answered 503.")) {
                return;
            }
        }
        fork.heardFromNextHop(response);
        if (response.isSuccess()) {
            lastSuccessTag = response.toTag();
        }
        if (response.status() > 100) {
            fork.deliver(TrustBoundary.entering(response.pop(HeaderNames.VIA), peer));
        }
    }

    @Override
    public void onFailure(Refusal refusal) {
        stopWaiting();
        if (!superseded && !supersede(refusal.failure().sentence())) {
            fork.fail(refusal);
        }
    }

    private boolean supersede(String why) {
        superseded = fork.failOver(why);
        return superseded;
    }

    private void stopWaiting() {
        if (patience != null) {
            patience.cancel();
            patience = null;
        }
    }
}

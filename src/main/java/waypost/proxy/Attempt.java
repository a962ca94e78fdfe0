package waypost.proxy;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;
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
    private @Nullable Uri nodeEntry;
    private boolean isWatched;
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

    void failOverIfSilent() {
        isWatched = true;
        Duration usual = node.failover().timeout();
        Duration limit = node.failover().patienceWith(fork.request(), destination.flow(), peer.kind());
        patience = node.scheduler().after(usual, () -> {
            if (limit.equals(usual)) {
                giveUp("did not answer within " + limit.toMillis() + " ms.");
                return;
            }
            patience = node.scheduler()
                    .after(limit.minus(usual), () -> giveUp("did not answer within " + limit.toMillis() + " ms."));
            var unused = node.wire().isPortClosed(destination.flow()).thenAccept(isClosed -> {
                if (isClosed && patience != null) {
                    giveUp("is a closed port.");
                }
            });
        });
    }

    private void giveUp(String why) {
        stopWaiting();
        node.failover().foundDead(destination.flow());
        if (supersede(destination.flow() + " " + why)) {
            cancel(List.of());
        }
    }

    void send() {
        fork.cancelBy(this::cancel);
        boolean recordRoutes = node.route().isRecordedIn(fork.request());
        SipRequest leaving = node.route().fold(TrustBoundary.leaving(fork.request(), peer));
        if (recordRoutes) {
            nodeEntry = Objects.requireNonNull(leaving.address(HeaderNames.RECORD_ROUTE))
                    .uri();
        }
        transaction = fork.hop().outlet().send(leaving, destination, this, recordRoutes);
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
        if (isWatched) {
            node.failover().heardFrom(destination.flow());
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
            SipResponse entering = TrustBoundary.entering(response.pop(HeaderNames.VIA), peer);
            fork.deliver(nodeEntry == null ? entering : node.route().unfoldEcho(entering, nodeEntry));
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

package waypost.scscf.delivery;

import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import waypost.hss.Subscription;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Fork;
import waypost.proxy.Hop;
import waypost.scscf.binding.Binding;
import waypost.scscf.users.AssertedIdentity;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** One request on its way through a plan. */
final class Search {
    private static final int FLOW_FAILED = 430;

    private final Hop hop;
    private final SipRequest request;
    private final Subscription user;
    private final Iterator<List<Plan.Device>> rounds;
    private final Consumer<Binding> onDeadFlow;
    private final Delivery.Observer observer;
    private int ringing;
    private @Nullable String answeredBy;

    /** @param onDeadFlow takes a binding whose flow has failed while its device has another */
    Search(
            Hop hop,
            SipRequest request,
            Subscription user,
            Plan plan,
            Delivery.Observer observer,
            Consumer<Binding> onDeadFlow) {
        this.observer = observer;
        this.hop = hop;
        this.request = request;
        this.user = user;
        this.rounds = plan.rounds().iterator();
        this.onDeadFlow = onDeadFlow;
    }

    void nextRound() {
        if (rounds.hasNext() && !hop.isOver()) {
            List<Plan.Device> round = rounds.next();
            ringing = round.size();
            round.forEach(device -> send(device.flows()));
        }
    }

    private void send(List<Binding> flows) {
        Binding binding = flows.get(0);
        Uri contact = binding.contact().uri();
        Uri target = new Uri(contact.scheme(), contact.user(), contact.host(), contact.port(), contact.params(), "");
        hop.forward(
                request.withUri(target).withValues(HeaderNames.ROUTE, binding.path()),
                (response, fork) -> onResponse(response, fork, flows));
    }

    private void onResponse(SipResponse response, Fork fork, List<Binding> flows) {
        boolean isDead = response.status() == FLOW_FAILED;
        boolean isUnreached = isDead || response.status() == 408 || (fork.failedLocally() && !fork.wasReached());
        if (isUnreached && flows.size() > 1 && !hop.isOver()) {
            hop.note("Flow " + flows.get(0).flowId() + " of the device has failed, so its next flow is tried.");
            if (isDead) {
                onDeadFlow.accept(flows.get(0));
            }
            send(flows.subList(1, flows.size()));
            return;
        }
        if (response.isSuccess()) {
            String id = flows.get(0).id();
            answeredBy = answeredBy == null || answeredBy.equals(id) ? id : "";
            observer.servedBy(answeredBy);
        }
        if (isDead) {
            hop.refuse(new Refusal(
                    480,
                    Cause.of(
                                    "callee-unreachable",
                                    user.defaultId() + " is registered, but the connection to the phone is gone.")
                            .fixAt(Cause.Place.REGISTRATIONS, user.privateId())));
        } else {
            hop.respond(
                    response.isFailure() ? response : AssertedIdentity.completed(observer.screened(response), user));
        }
        if (response.isFailure() && --ringing == 0) {
            nextRound();
        }
    }
}

package waypost.trace.report;

import java.util.List;
import java.util.Optional;
import waypost.net.Cause;
import waypost.trace.Event;
import waypost.trace.Leg;

/** Why one of a call's requests failed, for those who keep that longer than the trace does. */
public final class Causes {
    private Causes() {}

    /** Of the request between two events, if the trace still has it. */
    public static Optional<Cause> ofFailure(List<Leg> legs, long firstOrder, long lastOrder, int status) {
        List<Leg> during = legs.stream()
                .map(leg -> new Leg(
                        leg.callId(),
                        leg.links(),
                        leg.events().stream()
                                .filter(event -> event.order() >= firstOrder && event.order() <= lastOrder)
                                .toList(),
                        leg.dropped()))
                .toList();
        return Exchange.in(Steps.withoutText(during))
                .map(Exchange::summary)
                .filter(summary -> summary.status() == status)
                .map(Summary::cause);
    }

    /** Of a request that a role accepted and then turned down, as a message centre does with 202 and an RP-ERROR. */
    public static Optional<Cause> afterAcceptance(List<Leg> legs, long firstOrder, int status) {
        for (Event event : legs.isEmpty() ? List.<Event>of() : legs.get(0).events()) {
            if (event instanceof Event.Failed failed && failed.order() > firstOrder && failed.status() == status) {
                return Optional.of(Cause.of(
                        failed.cause().code(), Masking.mask(failed.cause().sentence())));
            }
        }
        return Optional.empty();
    }

    public static boolean liesWithAnotherNode(Cause cause) {
        return cause.code().equals(RootCause.OTHER_NODE);
    }
}

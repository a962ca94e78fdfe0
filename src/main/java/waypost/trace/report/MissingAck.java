package waypost.trace.report;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import waypost.net.Cause;
import waypost.sip.Methods;
import waypost.trace.Lane;
import waypost.trace.report.Step.Message;

/**
 * A call that was answered, but whose 2xx was not acknowledged (RFC 3261 13.3.1.4).
 *
 * @param outcome pending while the ACK may still come
 */
record MissingAck(Outcome outcome, Cause cause) {
    /** T1, after which the callee repeats its 2xx. */
    private static final Duration USUAL_WAIT = Duration.ofMillis(500);

    private static final Duration LONGEST_WAIT = Duration.ofSeconds(32);

    /** The roles that stay on a dialog's route. A node with none of them sees no ACK. */
    private static final Set<String> ON_THE_ROUTE = Set.of("P-CSCF", "S-CSCF", "THIG");

    /** Null if the request is no INVITE, or nothing is amiss. */
    static @Nullable MissingAck in(Exchange exchange, Message answer, Instant now) {
        if (!exchange.request().sip().isRequest(Methods.INVITE)
                || exchange.messages()
                        .noneMatch(message -> message.to().kind() == Lane.Kind.ROLE
                                && ON_THE_ROUTE.contains(message.to().name()))) {
            return null;
        }
        List<Message> requests = exchange.later().stream()
                .filter(Message.class::isInstance)
                .map(Message.class::cast)
                .filter(message -> message.sip().status() == 0
                        && message.sip().toTag().equals(answer.sip().toTag()))
                .toList();
        List<Message> acks = requests.stream()
                .filter(message -> message.sip().isRequest(Methods.ACK))
                .toList();
        String start = "The call from " + exchange.caller() + " to " + exchange.callee() + " was answered, but ";
        if (!acks.isEmpty()) {
            Cause refusal = acks.stream().allMatch(ack -> ack.to().kind() == Lane.Kind.ROLE)
                    ? refusalOf(acks.get(acks.size() - 1), exchange.later())
                    : null;
            return refusal == null
                    ? null
                    : new MissingAck(
                            Outcome.FAILED,
                            new Cause(
                                    "ack-refused",
                                    start + "its ACK was dropped. " + refusal.sentence(),
                                    refusal.fix()));
        }
        Duration waited = Duration.between(answer.at(), now);
        boolean isHungUp = exchange.later().stream()
                .anyMatch(
                        step -> step instanceof Message message && message.sip().isRequest(Methods.BYE));
        if (isHungUp || waited.compareTo(LONGEST_WAIT) > 0) {
            return new MissingAck(
                    Outcome.FAILED,
                    Cause.of(
                                    "no-ack",
                                    start + "the 200 was never acknowledged: no ACK came from " + exchange.caller()
                                            + ". Check that the 200 reaches the phone, and that the phone can reach the address in its Record-Route.")
                            .fixAt(Cause.Place.SETTING, "sip.advertised-address"));
        }
        return waited.compareTo(USUAL_WAIT) > 0
                ? new MissingAck(
                        Outcome.PENDING,
                        Cause.of("no-ack", start + "no ACK has come from " + exchange.caller() + " yet."))
                : null;
    }

    /** The failure that a role recorded on getting a request, before any other message passed. */
    private static @Nullable Cause refusalOf(Message request, List<Step> steps) {
        for (Step step : steps.subList(steps.lastIndexOf(request) + 1, steps.size())) {
            if (!(step instanceof Step.Decision decision)) {
                return null;
            }
            if (decision.failed() && decision.lane().equals(request.to())) {
                return decision.cause();
            }
        }
        return null;
    }
}

package waypost.trace.report;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import waypost.net.Cause;
import waypost.sip.Methods;
import waypost.trace.Lane;
import waypost.trace.report.Step.Decision;
import waypost.trace.report.Step.Message;

/** Follows a failure response back, hop by hop, to whoever first said it. Failures of other forks do not mislead it. */
final class RootCause {
    static final String OTHER_NODE = "refused-by-other-node";
    static final String OTHER_NETWORK = "refused-by-other-network";

    private final Exchange exchange;
    private final List<Step> steps;

    RootCause(Exchange exchange) {
        this.exchange = exchange;
        this.steps = exchange.steps();
    }

    Cause of(Message response) {
        Optional<Message> cancel = exchange.messages()
                .filter(message -> message.sip().isRequest(Methods.CANCEL))
                .filter(message -> message.from().equals(exchange.request().from()))
                .findFirst();
        if (response.sip().status() == 487 && cancel.isPresent()) {
            String waited = Headlines.seconds(exchange.request(), cancel.get());
            return Cause.of(
                    "caller-cancelled", exchange.caller() + " hung up after " + waited + ", before anyone answered.");
        }
        Optional<Cause> release = response.sip().status() == 487 ? releaseIn(steps) : Optional.empty();
        if (release.isPresent()) {
            return release.get();
        }
        Message said = response;
        int position = steps.size() - 1;
        while (said.from().kind() != Lane.Kind.PHONE) {
            position = said.from().kind() == Lane.Kind.ROLE ? sourceOf(said, position) : relayedFrom(said, position);
            if (position < 0) {
                break;
            }
            if (steps.get(position) instanceof Decision decision) {
                return Objects.requireNonNull(decision.cause());
            }
            said = (Message) steps.get(position);
        }
        return saidBy(said);
    }

    /** Why a role ended the call in the network's name, if one did. The phone's 487 is then only the echo. */
    static Optional<Cause> releaseIn(List<Step> steps) {
        return firstCause(steps.stream(), 487);
    }

    /** Why a request that succeeded came to nothing: its call was released, or its SMS got RP-ERROR after the 202. */
    static Optional<Cause> despiteSuccess(Exchange exchange) {
        return releaseIn(exchange.later())
                .or(() -> firstCause(Stream.concat(exchange.steps().stream(), exchange.later().stream()), 202));
    }

    private static Optional<Cause> firstCause(Stream<Step> steps, int status) {
        return steps.flatMap(step -> step instanceof Decision decision && decision.status() == status
                        ? Stream.ofNullable(decision.cause())
                        : Stream.empty())
                .findFirst();
    }

    /** The latest failure that the sender made or heard: one with the same status if any, else one that it translated. */
    private int sourceOf(Message response, int before) {
        int translated = -1;
        for (int i = before - 1; i >= 0; i--) {
            int status = failureAt(response.from(), steps.get(i));
            if (status == response.sip().status()) {
                return i;
            }
            if (status >= 300 && translated < 0) {
                translated = i;
            }
        }
        return translated;
    }

    /** A request may leave for a neighbour and come back. A failure that we then gave that neighbour is not its own. */
    private int relayedFrom(Message response, int before) {
        for (int i = before - 1; i >= 0; i--) {
            if (steps.get(i) instanceof Message message
                    && failureAt(response.from(), message) == response.sip().status()) {
                return i;
            }
        }
        return -1;
    }

    private int failureAt(Lane lane, Step step) {
        if (step instanceof Message message) {
            boolean isHeard = message.to().equals(lane)
                    && message.sip().method().equals(exchange.request().sip().method());
            return isHeard ? message.sip().status() : 0;
        }
        return step instanceof Decision decision && decision.lane().equals(lane) ? decision.status() : 0;
    }

    private Cause saidBy(Message response) {
        Lane lane = response.from();
        String answer = response.label();
        return switch (lane.kind()) {
            case PHONE -> saidByPhone(exchange.userAt(lane), response.sip().status(), answer);
            case APPLICATION_SERVER ->
                Cause.of(
                        "refused-by-application-server",
                        "The application " + ("AS".equals(lane.name()) ? "server at " + lane.address() : lane.name())
                                + " answered " + answer + ".");
            case NETWORK -> Cause.of(OTHER_NETWORK, "The network " + lane.name() + " answered " + answer + ".");
            case NODE ->
                Cause.of(
                                OTHER_NODE,
                                answer + " came by way of the node at " + lane.address()
                                        + ". To see who answered, list the other nodes in admin.nodes.")
                        .fixAt(Cause.Place.SETTING, "admin.nodes");
            case PEER ->
                Cause.of(
                        "refused-by-peer",
                        "The " + lane.name() + " at " + lane.address() + " answered " + answer + ".");
            case ROLE -> Cause.of("refused", "The " + lane.name() + " answered " + answer + ".");
        };
    }

    private static Cause saidByPhone(String user, int status, String answer) {
        String said = ": the phone answered " + answer + ".";
        return switch (status) {
            case 486, 600 -> Cause.of("callee-busy", user + " is busy" + said);
            case 603 -> Cause.of("callee-declined", user + " declined" + said);
            case 408, 480 -> Cause.of("callee-unavailable", user + " did not pick up" + said);
            case 415, 488, 606 -> Cause.of("media-refused-by-phone", user + " cannot use the offered media" + said);
            case 420 -> Cause.of("extension-refused-by-phone", user + " lacks an extension that is required" + said);
            case 300, 301, 302 -> Cause.of("redirected-by-phone", user + " is to be reached elsewhere" + said);
            default -> Cause.of("refused-by-phone", user + " refused the request" + said);
        };
    }
}

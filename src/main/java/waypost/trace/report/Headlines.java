package waypost.trace.report;

import java.time.Duration;
import java.util.Locale;
import waypost.sip.Methods;
import waypost.trace.Lane;

/** The sentence on top of a call that has not failed. */
final class Headlines {
    private Headlines() {}

    static String of(Exchange exchange, Outcome outcome) {
        Step.Message response = exchange.response();
        String method = exchange.request().sip().method();
        if (response == null) {
            boolean rings =
                    exchange.messages().anyMatch(message -> message.sip().status() == 180);
            return rings
                    ? "The phone of " + exchange.callee() + " is ringing."
                    : "The " + method + " from " + exchange.caller() + " has no final response yet.";
        }
        if (outcome == Outcome.CHALLENGED) {
            return exchange.caller() + " was challenged and has not answered: if this lasts, check the phone's"
                    + " password or SIM keys, and the algorithms it knows.";
        }
        String intent = exchange.request().sip().intent();
        return switch (method + intent) {
            case Methods.INVITE ->
                exchange.caller() + " called " + exchange.callee() + ", " + answerer(exchange) + " answered after "
                        + seconds(exchange.request(), response) + ".";
            case Methods.REGISTER + Envelope.REMOVE -> exchange.callee() + " deregistered.";
            case Methods.REGISTER + Envelope.QUERY ->
                exchange.callee() + " asked which contacts are registered, and changed nothing.";
            case Methods.PUBLISH + Envelope.REMOVE -> exchange.callee() + " withdrew a publication.";
            case Methods.REGISTER, Methods.PUBLISH -> "The " + method + " of " + exchange.callee() + " was accepted.";
            case Methods.SUBSCRIBE + Envelope.REMOVE ->
                exchange.caller() + " unsubscribed from " + exchange.callee() + ".";
            case Methods.SUBSCRIBE + Envelope.QUERY ->
                exchange.caller() + " asked once for the state of " + exchange.callee() + ".";
            case Methods.SUBSCRIBE -> exchange.caller() + " subscribed to " + exchange.callee() + ".";
            default -> "The " + method + " from " + exchange.caller() + " to " + exchange.callee() + " was accepted.";
        };
    }

    private static String answerer(Exchange exchange) {
        Lane lane = exchange.messages()
                .filter(message -> message.sip().status() / 100 == 2
                        && message.sip().method().equals(Methods.INVITE))
                .findFirst()
                .map(Step.Message::from)
                .orElse(null);
        if (lane != null && lane.kind() == Lane.Kind.APPLICATION_SERVER) {
            return "and the application server at " + lane.address();
        }
        String user = lane != null && lane.kind() == Lane.Kind.PHONE ? exchange.userAt(lane) : exchange.callee();
        return user.equals(exchange.callee()) ? "who" : "and " + user;
    }

    static String seconds(Step start, Step end) {
        return String.format(
                Locale.ROOT, "%.1f s", Duration.between(start.at(), end.at()).toMillis() / 1000.0);
    }
}

package waypost.trace.report;

import java.time.Duration;
import java.util.Locale;
import waypost.sip.Methods;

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
        return switch (method) {
            case Methods.INVITE ->
                exchange.caller() + " called " + exchange.callee() + ", who answered after "
                        + seconds(exchange.request(), response) + ".";
            case Methods.REGISTER, Methods.PUBLISH -> "The " + method + " of " + exchange.callee() + " was accepted.";
            case Methods.SUBSCRIBE -> exchange.caller() + " subscribed to " + exchange.callee() + ".";
            default -> "The " + method + " from " + exchange.caller() + " to " + exchange.callee() + " was accepted.";
        };
    }

    static String seconds(Step start, Step end) {
        return String.format(
                Locale.ROOT, "%.1f s", Duration.between(start.at(), end.at()).toMillis() / 1000.0);
    }
}

package waypost.trace.report;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.net.Cause;
import waypost.sip.Methods;
import waypost.trace.Lane;
import waypost.trace.report.Step.Message;

/**
 * The request that a call is about, and how it ended. After a challenge or a refresh, that is the latest one.
 *
 * @param steps from the request to its final response, or to the end
 * @param later what followed that response
 */
record Exchange(Message request, @Nullable Message response, List<Step> steps, List<Step> later) {

    static Optional<Exchange> in(List<Step> steps) {
        Message request = null;
        Message response = null;
        int start = 0;
        int end = 0;
        for (int i = 0; i < steps.size(); i++) {
            if (!(steps.get(i) instanceof Message message)) {
                continue;
            }
            if (request == null ? isFirst(message) : isRepeat(message, request)) {
                request = message;
                response = null;
                start = i;
            } else if (request != null && response == null && answers(message, request)) {
                response = message;
                end = i + 1;
            }
        }
        if (request == null) {
            return Optional.empty();
        }
        int stop = response == null ? steps.size() : end;
        return Optional.of(
                new Exchange(request, response, steps.subList(start, stop), steps.subList(stop, steps.size())));
    }

    /** A role that gives up on a request of its own tells nobody, so no response ends the exchange. */
    private Optional<Step.Decision> surrender() {
        return steps.stream()
                .filter(Step.Decision.class::isInstance)
                .map(Step.Decision.class::cast)
                .filter(decision ->
                        response == null && decision.failed() && decision.lane().equals(request.from()))
                .findFirst();
    }

    Summary summary() {
        Envelope sip = request.sip();
        Optional<Step.Decision> surrender = surrender();
        int status = response == null
                ? surrender.map(Step.Decision::status).orElse(0)
                : response.sip().status();
        Outcome outcome = Outcome.of(status);
        Cause cause = response != null && outcome == Outcome.FAILED
                ? new RootCause(this).of(response)
                : surrender.map(Step.Decision::cause).orElse(null);
        String headline = cause == null ? Headlines.of(this, outcome) : cause.sentence();
        MissingAck missing =
                response != null && outcome == Outcome.SUCCEEDED ? MissingAck.in(this, response, Instant.now()) : null;
        Cause release =
                outcome == Outcome.SUCCEEDED ? RootCause.despiteSuccess(this).orElse(null) : null;
        if (release != null) {
            outcome = Outcome.FAILED;
            cause = release;
            headline = release.sentence();
        } else if (missing != null) {
            outcome = missing.outcome();
            cause = outcome == Outcome.FAILED ? missing.cause() : null;
            headline = missing.cause().sentence();
        } else if (outcome == Outcome.SUCCEEDED) {
            headline += SoundWarning.in(this);
        }
        boolean isOwn = request.from().kind() == Lane.Kind.ROLE;
        return new Summary(
                sip.callId(),
                request.at(),
                sip.method(),
                sip.from(),
                sip.fromName(),
                sip.to(),
                outcome,
                status,
                headline,
                cause,
                isOwn ? "" : request.from().address(),
                isOwn ? "" : sip.transport(),
                sip.device(),
                durationMillis());
    }

    private @Nullable Long durationMillis() {
        if (response == null) {
            return null;
        }
        if (!request.sip().isRequest(Methods.INVITE) || response.sip().status() >= 300) {
            return millisBetween(request, response);
        }
        for (Step step : later) {
            if (step instanceof Message message
                    && message.sip().isRequest(Methods.BYE)
                    && message.from().kind() == Lane.Kind.ROLE) {
                return millisBetween(response, message);
            }
        }
        return null;
    }

    private static long millisBetween(Step start, Step end) {
        return Math.max(0, Duration.between(start.at(), end.at()).toMillis());
    }

    Stream<Message> messages() {
        return steps.stream().filter(Message.class::isInstance).map(Message.class::cast);
    }

    String caller() {
        return Column.userOf(request.sip().from());
    }

    String callee() {
        return Column.userOf(request.sip().to());
    }

    /** Whose phone the request reached at a lane, which after a diversion is not who was called. */
    String userAt(Lane phone) {
        String dialled = bare(request.sip().requestUri());
        String served = dialled;
        for (Message message : messages()
                .filter(each -> each.sip().isRequest(request.sip().method()))
                .toList()) {
            if (message.to().equals(phone)) {
                break;
            }
            served = message.to().name().equals("S-CSCF") ? bare(message.sip().requestUri()) : served;
        }
        return served.equals(dialled) ? callee() : served;
    }

    private static String bare(String uri) {
        return Column.userOf(uri).split(";", 2)[0];
    }

    private static boolean isFirst(Message message) {
        return message.sip().status() == 0 && !message.sip().isRequest(Methods.ACK);
    }

    /** The sender's next attempt, as opposed to a copy on its way, or a role's own request such as a third-party REGISTER. */
    private static boolean isRepeat(Message message, Message request) {
        Envelope sip = message.sip();
        return sip.opensExchange()
                && sip.method().equals(request.sip().method())
                && sip.callId().equals(request.sip().callId())
                && !sip.cseq().equals(request.sip().cseq())
                && message.from().kind() == request.from().kind();
    }

    private static boolean answers(Message message, Message request) {
        return message.sip().status() >= 200
                && message.to().equals(request.from())
                && message.sip().sharesTransactionWith(request.sip());
    }
}

package waypost.trace.report;

import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.net.Cause;

/**
 * A call in one line.
 *
 * @param status of the final response, or 0
 * @param headline one sentence; for a failure, the root cause of the final response
 * @param source the address that the request came from; empty for one of the node's own
 * @param durationMillis of an answered call, from its answer to its BYE; of all else, until the final response
 */
public record Summary(
        String callId,
        Instant at,
        String method,
        String from,
        String fromName,
        String to,
        Outcome outcome,
        int status,
        String headline,
        @Nullable Cause cause,
        String source,
        String transport,
        String device,
        @Nullable Long durationMillis) {
    public Summary {
        // An older node's summary has none of these.
        source = Objects.requireNonNullElse(source, "");
        transport = Objects.requireNonNullElse(transport, "");
        device = Objects.requireNonNullElse(device, "");
    }

    public Summary(
            String callId,
            Instant at,
            String method,
            String from,
            String fromName,
            String to,
            Outcome outcome,
            int status,
            String headline,
            @Nullable Cause cause) {
        this(callId, at, method, from, fromName, to, outcome, status, headline, cause, "", "", "", null);
    }

    /** Whether the cause lies in a part of the trace that another node holds. */
    public boolean blamesAnotherNode() {
        return cause != null && cause.code().equals(RootCause.OTHER_NODE);
    }

    /** Whether the failure came from a neighbour, whose trace may say more. */
    public boolean endsAtANeighbour() {
        return blamesAnotherNode() || (cause != null && cause.code().equals(RootCause.OTHER_NETWORK));
    }

    /** This call, with the headline and cause of a fuller view of it. */
    public Summary explainedBy(Summary fuller) {
        return fuller.cause == null
                ? this
                : new Summary(
                        callId,
                        at,
                        method,
                        from,
                        fromName,
                        to,
                        outcome,
                        status,
                        fuller.headline,
                        fuller.cause,
                        source,
                        transport,
                        device,
                        durationMillis);
    }

    /** This view of a call, with its source and times as the node that got it first saw them. */
    public Summary begunAs(Summary first) {
        return new Summary(
                callId,
                first.at,
                method,
                from,
                fromName,
                to,
                outcome,
                status,
                headline,
                cause,
                first.source,
                first.transport,
                first.device,
                first.durationMillis == null ? durationMillis : first.durationMillis);
    }
}

package waypost.trace.report;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import waypost.net.Cause;

/**
 * A call in one line.
 *
 * @param status of the final response, or 0
 * @param headline one sentence; for a failure, the root cause of the final response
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
        @Nullable Cause cause) {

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
                : new Summary(callId, at, method, from, fromName, to, outcome, status, fuller.headline, fuller.cause);
    }
}

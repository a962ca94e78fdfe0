package waypost.records;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import waypost.trace.report.Outcome;

/**
 * One call or text. What was said or written is no part of it.
 *
 * @param from the sender as the network asserted them, also under privacy; else as they named themselves
 * @param to what was dialled
 * @param reached the identity that it was delivered to, if that is not {@code to}; else empty
 * @param endedAt null for an answered call whose BYE has not been seen
 * @param cause the code of a failure's cause, or empty
 * @param reason that cause in a sentence, or empty
 * @param chargingId the {@code icid-value} of P-Charging-Vector, or empty
 * @param source the address that it came from
 */
public record CallRecord(
        Kind kind,
        String from,
        String to,
        String reached,
        Instant startedAt,
        @Nullable Instant answeredAt,
        @Nullable Instant endedAt,
        int status,
        String cause,
        String reason,
        String chargingId,
        String callId,
        String source,
        String transport,
        String device) {
    /** An INVITE or a MESSAGE. */
    public enum Kind {
        CALL,
        TEXT
    }

    /** A call that was answered, or a text that was accepted, has succeeded. */
    @JsonProperty
    public Outcome outcome() {
        return status < 300 && cause.isEmpty() ? Outcome.SUCCEEDED : Outcome.FAILED;
    }

    /** From a call's answer to its end. */
    @JsonProperty
    public @Nullable Long durationMillis() {
        return answeredAt == null || endedAt == null
                ? null
                : Math.max(0, Duration.between(answeredAt, endedAt).toMillis());
    }
}

package waypost.dialog;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A call in progress, as the console shows it.
 *
 * @param from the caller's URI
 * @param to what the caller dialled
 * @param answeredAt null while it rings; for a call taken up after a restart, when that was
 * @param endsBy when the network will end it, unless a phone refreshes the session; null while it rings
 */
public record Call(
        String callId,
        String from,
        String to,
        State state,
        Instant startedAt,
        @Nullable Instant answeredAt,
        @Nullable Instant endsBy) {

    /** How far a call has come. */
    public enum State {
        TRYING,
        EARLY,
        CONFIRMED
    }

    /** A leg's call, or null if it has none. */
    static @Nullable Call of(Leg leg) {
        for (Dialog dialog : leg.dialogs()) {
            if (dialog.callDeadline() != Long.MAX_VALUE) {
                return of(
                        leg.opening(),
                        State.CONFIRMED,
                        Instant.ofEpochMilli(dialog.answeredAt()),
                        Instant.ofEpochMilli(dialog.callDeadline()));
            }
        }
        return leg.pending() == null || !leg.opening().isCall()
                ? null
                : of(leg.opening(), leg.dialogs().isEmpty() ? State.TRYING : State.EARLY, null, null);
    }

    private static Call of(Opening opening, State state, @Nullable Instant answeredAt, @Nullable Instant endsBy) {
        return new Call(
                opening.callId(),
                opening.from().uri().toString(),
                (opening.served() == Party.CALLER
                                ? opening.dialled()
                                : opening.to().uri())
                        .toString(),
                state,
                Instant.ofEpochMilli(opening.startedAt()),
                answeredAt,
                endsBy);
    }
}

package waypost.sms.queue;

import java.time.Duration;

/**
 * The limits and times of every queue.
 *
 * @param retry the first wait after a failure
 * @param reportTimeout how long a phone has to acknowledge a delivery
 */
public record QueuePolicy(
        int mostForRecipient,
        int mostFromSender,
        int mostRefusals,
        Duration validity,
        Duration retry,
        Duration reportTimeout) {
    static final Duration LONGEST_WAIT = Duration.ofHours(1);

    /** It doubles with each failure after the first. */
    long millisAfter(int failures) {
        return Math.min(LONGEST_WAIT.toMillis(), retry.toMillis() << Math.min(failures - 1, 20));
    }
}

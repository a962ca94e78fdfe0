package waypost.sms.queue;

import java.time.Instant;

/**
 * A message as an admin sees it. Each part of a long one has a fate of its own.
 *
 * @param from as the recipient's phone shows it
 * @param reason one sentence on why it is in this state
 * @param submitCallId of the MESSAGE that brought it, or empty
 * @param deliveryCallId of the latest attempt, or empty
 */
public record StoredMessage(
        String id,
        Kind kind,
        String from,
        String to,
        String text,
        int part,
        int parts,
        MessageState state,
        String reason,
        int attempts,
        Instant acceptedAt,
        Instant changedAt,
        Instant expiresAt,
        String submitCallId,
        String deliveryCallId) {

    /** What it holds. */
    public enum Kind {
        TEXT,
        DATA,
        REPORT
    }
}

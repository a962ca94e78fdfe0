package waypost.sms.queue;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The Call-ID of a delivery. The phone returns it in In-Reply-To, so an RP-ACK finds its message on any node, also after
 * a restart or a later attempt.
 *
 * @param reference the RP message reference
 */
public record DeliveryId(String messageId, int attempt, int reference) {
    private static final Pattern FORM = Pattern.compile("sms-([0-9a-f]{24})-(\\d{1,9})-(\\d{1,3})");

    /** Empty unless it is the Call-ID of a delivery. */
    public static Optional<DeliveryId> of(String callId) {
        Matcher parts = FORM.matcher(callId);
        return parts.matches()
                ? Optional.of(new DeliveryId(
                        parts.group(1), Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3))))
                : Optional.empty();
    }

    public String callId() {
        return "sms-" + messageId + "-" + attempt + "-" + reference;
    }
}

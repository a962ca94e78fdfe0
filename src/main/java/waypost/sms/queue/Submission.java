package waypost.sms.queue;

import java.util.List;
import waypost.sms.pdu.SmsAddress;
import waypost.sms.pdu.SmsSubmit;

/**
 * Parts to store, all or none.
 *
 * @param sender the sender's identity; empty for a name or number that an admin made up
 * @param originator the sender as a handset shows them
 * @param scscf the URI of the S-CSCF that it came through, or empty
 * @param callId of the MESSAGE that brought it; empty if an admin sends it
 */
public record Submission(
        String sender, SmsAddress originator, String recipient, List<SmsSubmit> parts, String scscf, String callId) {}

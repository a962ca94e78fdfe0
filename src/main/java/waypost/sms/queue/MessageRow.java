package waypost.sms.queue;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import waypost.sip.Tokens;
import waypost.sms.pdu.SmsAddress;
import waypost.sms.pdu.SmsSubmit;

/** One SMS, one part of a long one, or one status report. It stays for a while after its fate is known. */
@Entity
@Table(name = "sms_message")
class MessageRow {
    private static final int NO_REPORT = -1;

    @Id
    @Column(name = "id")
    String id = "";

    /** Its place in the order of all messages. */
    @Column(name = "arrival")
    long arrival;

    @Column(name = "recipient")
    String recipient = "";

    @Column(name = "sender")
    String sender = "";

    @Column(name = "originator")
    String originator = "";

    /** For a status report, the message that it is about. */
    @Column(name = "submit")
    byte[] submit = new byte[0];

    /** The TP-ST of a status report. */
    @Column(name = "report_status")
    int reportStatus = NO_REPORT;

    @Column(name = "scscf")
    String scscf = "";

    @Column(name = "submit_call_id")
    String submitCallId = "";

    @Column(name = "delivery_call_id")
    String deliveryCallId = "";

    @Column(name = "state")
    String state = MessageState.WAITING.name();

    @Column(name = "reason")
    String reason = "It waits for its turn.";

    @Column(name = "attempts")
    int attempts;

    @Column(name = "refusals")
    int refusals;

    /** TP-SCTS, which a status report repeats. */
    @Column(name = "accepted_at")
    long acceptedAt;

    @Column(name = "created_at")
    long createdAt;

    @Column(name = "changed_at")
    long changedAt;

    /** Until then, later messages pass it. */
    @Column(name = "not_before")
    long notBefore;

    @Column(name = "expires_at")
    long expiresAt;

    MessageRow() {}

    MessageRow(Submission from, SmsSubmit part, long arrival, long now, long expiresAt) {
        this(from.recipient(), from.scscf(), arrival, now, expiresAt);
        sender = from.sender();
        originator = from.originator().toString();
        submit = part.encode();
        submitCallId = from.callId();
        acceptedAt = now;
    }

    private MessageRow(String recipient, String scscf, long arrival, long now, long expiresAt) {
        id = Tokens.hex(12);
        this.recipient = recipient;
        this.scscf = scscf;
        this.arrival = arrival;
        this.expiresAt = expiresAt;
        createdAt = now;
        changedAt = now;
    }

    /** The status report on this message, for its sender. */
    MessageRow report(int status, long reportArrival, long now, long reportExpiresAt) {
        MessageRow report = new MessageRow(sender, scscf, reportArrival, now, reportExpiresAt);
        report.originator = submit().destination().toString();
        report.submit = submit;
        report.submitCallId = submitCallId;
        report.reportStatus = status;
        report.acceptedAt = acceptedAt;
        return report;
    }

    boolean isReport() {
        return reportStatus != NO_REPORT;
    }

    SmsSubmit submit() {
        return SmsSubmit.decode(submit);
    }

    /** The TPDU for a handset. */
    byte[] tpdu() {
        Instant accepted = Instant.ofEpochMilli(acceptedAt);
        return isReport()
                ? submit().statusReport(accepted, Instant.ofEpochMilli(createdAt), reportStatus)
                : submit().deliver(SmsAddress.nearest(originator), accepted);
    }

    String describeTpdu() {
        return isReport()
                ? "SMS-STATUS-REPORT on message " + submit().reference() + " to " + originator + ": "
                        + MessageState.reportedAs(reportStatus).words()
                : "SMS-DELIVER from " + originator + ": " + submit().userData().describe();
    }

    StoredMessage view() {
        SmsSubmit message = submit();
        boolean isText = !isReport() && message.isReadable();
        return new StoredMessage(
                id,
                isReport() ? StoredMessage.Kind.REPORT : isText ? StoredMessage.Kind.TEXT : StoredMessage.Kind.DATA,
                originator,
                recipient,
                isText ? message.userData().text() : "",
                message.userData().concatenation().number(),
                message.userData().concatenation().total(),
                MessageState.valueOf(state),
                reason,
                attempts,
                Instant.ofEpochMilli(createdAt),
                Instant.ofEpochMilli(changedAt),
                Instant.ofEpochMilli(expiresAt),
                submitCallId,
                deliveryCallId);
    }
}

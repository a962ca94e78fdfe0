package waypost.sms.queue;

import java.time.Instant;
import waypost.sms.pdu.RpMessage;
import waypost.sms.pdu.SmsAddress;

/** One attempt, which this node alone is to make. */
public final class Delivery {
    private final DeliveryId id;
    private final MessageRow message;
    private final String text;
    private final boolean isText;

    private Delivery(DeliveryId id, MessageRow message, String text, boolean isText) {
        this.id = id;
        this.message = message;
        this.text = text;
        this.isText = isText;
    }

    static Delivery ofPdu(DeliveryId id, MessageRow message) {
        return new Delivery(id, message, "", false);
    }

    static Delivery ofText(DeliveryId id, MessageRow firstPart, String text) {
        return new Delivery(id, firstPart, text, true);
    }

    public DeliveryId id() {
        return id;
    }

    public String recipient() {
        return message.recipient;
    }

    /** As {@link Submission#sender}. */
    public String sender() {
        return message.sender;
    }

    public SmsAddress originator() {
        return SmsAddress.nearest(message.originator);
    }

    public Instant acceptedAt() {
        return Instant.ofEpochMilli(message.acceptedAt);
    }

    /** As {@link Submission#scscf}. */
    public String scscf() {
        return message.scscf;
    }

    /** Whether it is {@link #text} for a softphone, and not a {@link #pdu}. */
    public boolean isText() {
        return isText;
    }

    public String text() {
        return text;
    }

    public byte[] pdu(SmsAddress centre) {
        return RpMessage.data(id.reference(), centre, message.tpdu());
    }

    public String describePdu() {
        return "RP-DATA " + id.reference() + ", " + message.describeTpdu();
    }
}

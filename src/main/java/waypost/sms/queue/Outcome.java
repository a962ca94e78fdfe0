package waypost.sms.queue;

/** How a delivery ended, and a sentence that says so. */
public record Outcome(Kind kind, String reason) {

    /** What follows from it. */
    public enum Kind {
        DELIVERED,
        /** No phone was reached, so every message waits. */
        ABSENT,
        /** The phone would not take this message. */
        REFUSED,
        /** The phone did not say whether it has it. */
        UNACKNOWLEDGED,
        /** Every message waits for RP-SMMA. */
        MEMORY_FULL,
        /** The device knows no PDUs, and may take text. */
        NOT_A_HANDSET
    }
}

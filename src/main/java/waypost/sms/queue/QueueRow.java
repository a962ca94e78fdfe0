package waypost.sms.queue;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A recipient for whom messages wait. Whoever changes those messages locks this row first. */
@Entity
@Table(name = "sms_queue")
class QueueRow {
    @Id
    @Column(name = "recipient")
    String recipient = "";

    /** When there is next something to do: to send, to expire, or to give up on an answer. */
    @Column(name = "due_at")
    long dueAt;

    /** Nothing is sent before then. */
    @Column(name = "held_until")
    long heldUntil;

    /** Of the one delivery that is under way, or empty. */
    @Column(name = "call_id")
    String callId = "";

    @Column(name = "sending_node")
    String sendingNode = "";

    @Column(name = "rp_reference")
    int reference;

    /** How many times running the recipient was out of reach. */
    @Column(name = "absences")
    int absences;

    @Column(name = "memory_full")
    boolean isMemoryFull;

    /** Whether the device turned out to be a softphone. */
    @Column(name = "refuses_sms")
    boolean refusesSms;

    /** Whether something has happened since the delivery began that makes another try worth it at once. */
    @Column(name = "alerted")
    boolean isAlerted;

    boolean isSending() {
        return !callId.isEmpty();
    }
}

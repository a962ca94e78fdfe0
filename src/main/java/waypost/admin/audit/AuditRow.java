package waypost.admin.audit;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A stored entry of the audit log. */
@Entity
@Table(name = "audit_entry")
class AuditRow {
    static final int LONGEST_SENTENCE = 1000;

    /** Nanoseconds since 1970, of which only the milliseconds are true: the rest keeps entries apart. */
    @Id
    long id;

    @Column(name = "actor")
    String actor;

    @Column(name = "sentence", length = LONGEST_SENTENCE)
    String sentence;

    AuditRow() {}

    AuditRow(long id, String actor, String sentence) {
        this.id = id;
        this.actor = actor;
        this.sentence = sentence;
    }
}

package waypost.hss.store;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** The S-CSCF of a registered subscriber. */
@Entity
@Table(name = "scscf_assignment")
class AssignmentRow {
    @Id
    @Column(name = "private_id")
    String privateId = "";

    String scscf = "";

    static AssignmentRow of(String privateId, String scscf) {
        AssignmentRow row = new AssignmentRow();
        row.privateId = privateId;
        row.scscf = scscf;
        return row;
    }
}

package waypost.hss.store;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** Stored Cx XML. */
@Entity
@Table(name = "service_profile")
class ProfileRow {
    @Id
    String id = "";

    String document = "";

    static ProfileRow of(String id, String document) {
        ProfileRow row = new ProfileRow();
        row.id = id;
        row.document = document;
        return row;
    }
}

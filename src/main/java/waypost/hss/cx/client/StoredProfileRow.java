package waypost.hss.cx.client;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** The User-Data of a registered subscriber, as the HSS sent it. */
@Entity
@Table(name = "cx_profile")
class StoredProfileRow {
    @Id
    @Column(name = "private_id")
    String privateId = "";

    @Column(name = "user_name")
    String userName = "";

    @Column(name = "public_id")
    String publicId = "";

    String scscf = "";

    @Column(name = "user_data")
    String userData = "";

    static StoredProfileRow of(StoredProfile profile, String userData) {
        StoredProfileRow row = new StoredProfileRow();
        row.privateId = profile.privateId();
        row.userName = profile.userName();
        row.publicId = profile.registeredAs().text();
        row.scscf = profile.server();
        row.userData = userData;
        return row;
    }
}

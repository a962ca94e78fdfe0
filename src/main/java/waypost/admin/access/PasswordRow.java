package waypost.admin.access;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** The stored hash of the console's password. */
@Entity
@Table(name = "console_password")
class PasswordRow {
    @Id
    String account;

    /** The rounds, the salt and the hash, with colons between. */
    @Column(name = "salted_hash")
    String saltedHash;

    PasswordRow() {}

    PasswordRow(String account, String saltedHash) {
        this.account = account;
        this.saltedHash = saltedHash;
    }
}

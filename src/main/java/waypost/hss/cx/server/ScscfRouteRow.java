package waypost.hss.cx.server;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Objects;
import waypost.diameter.peer.Target;

/** How Diameter reaches the S-CSCF that a Server-Name names. */
@Entity
@Table(name = "cx_route")
class ScscfRouteRow {
    @Id
    String scscf = "";

    String peer = "";

    @Column(name = "origin_host")
    String host = "";

    @Column(name = "origin_realm")
    String realm = "";

    static ScscfRouteRow of(String scscf, Target target) {
        ScscfRouteRow row = new ScscfRouteRow();
        row.scscf = scscf;
        row.peer = target.peer();
        row.host = target.name();
        row.realm = Objects.requireNonNull(target.realm());
        return row;
    }

    Target target() {
        return new Target(peer, host, realm);
    }
}

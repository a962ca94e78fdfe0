package waypost.pcscf.hiding;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The stored {@link HiddenRoute}s of one leg: one to a paragraph, and one field or Route value to a line. */
@Entity
@Table(name = "pcscf_hidden_route")
public class HiddenRouteRow {
    private static final int FIELDS = 3;

    @Id
    private String id = "";

    @SuppressWarnings("UnusedVariable") // Hibernate writes it, and only queries read it.
    private String node = "";

    @Column(name = "call_id")
    private String callId = "";

    private String routes = "";

    @Column(name = "stored_at")
    private long storedAt;

    /** For Hibernate. */
    protected HiddenRouteRow() {}

    HiddenRouteRow(List<HiddenRoute> ofLeg, String node, long storedAt) {
        this.node = node;
        this.storedAt = storedAt;
        id = ofLeg.get(0).legId();
        callId = ofLeg.get(0).callId();
        // The equals signs keep an empty tag from looking like the end of a paragraph.
        routes = ofLeg.stream()
                .map(hidden -> String.join(
                        "\n",
                        "=" + hidden.farTag(),
                        "=" + hidden.phoneTag(),
                        hidden.phone(),
                        String.join("\n", hidden.route())))
                .collect(Collectors.joining("\n\n"));
    }

    String id() {
        return id;
    }

    long storedAt() {
        return storedAt;
    }

    List<HiddenRoute> toRoutes() {
        return Arrays.stream(routes.split("\n\n", -1))
                .map(paragraph -> paragraph.lines().toList())
                .map(lines -> new HiddenRoute(
                        id,
                        callId,
                        lines.get(0).substring(1),
                        lines.get(1).substring(1),
                        lines.get(2),
                        lines.subList(FIELDS, lines.size())))
                .toList();
    }
}

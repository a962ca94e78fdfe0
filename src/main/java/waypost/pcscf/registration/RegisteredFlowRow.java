package waypost.pcscf.registration;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.List;
import java.util.stream.Collectors;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.net.Flow;
import waypost.sip.NameAddress;

/** A stored {@link Registration}. Lists are kept one value to a line, since no header value holds a line break. */
@Entity
@Table(name = "pcscf_registration")
public class RegisteredFlowRow {
    @Id
    private String id = "";

    @SuppressWarnings("UnusedVariable") // Hibernate writes it, and only queries read it.
    private String node = "";

    private String flow = "";
    private String home = "";
    private String aor = "";
    private String contacts = "";
    private String identities = "";

    @Column(name = "service_route")
    private String serviceRoute = "";

    private String security = "";

    @Column(name = "expires_at")
    private long expiresAt;

    @Column(name = "behind_nat")
    private boolean isBehindNat;

    @Column(name = "handset")
    private boolean isHandset;

    /** For Hibernate. */
    protected RegisteredFlowRow() {}

    RegisteredFlowRow(Registration registration, String node) {
        this.node = node;
        id = registration.id();
        flow = registration.flow().token();
        home = registration.home();
        aor = registration.addressOfRecord().text();
        contacts = String.join("\n", registration.contacts());
        identities = registration.identities().stream()
                .map(Registration.Identity::value)
                .collect(Collectors.joining("\n"));
        serviceRoute = String.join("\n", registration.serviceRoute());
        security = registration.security();
        expiresAt = registration.expiresAt();
        isBehindNat = registration.traits().isBehindNat();
        isHandset = registration.traits().isHandset();
    }

    Registration toRegistration(Identities names) {
        return new Registration(
                id,
                Flow.fromToken(flow),
                home.intern(),
                new PublicId(aor),
                contacts.lines().toList(),
                identities
                        .lines()
                        .map(value -> new Registration.Identity(
                                names.of(NameAddress.parse(value).uri()), value))
                        .toList(),
                serviceRoute.lines().toList(),
                List.of(),
                security,
                expiresAt,
                new Traits(isBehindNat, isHandset));
    }
}

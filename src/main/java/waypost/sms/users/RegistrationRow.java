package waypost.sms.users;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.stream.Collectors;
import waypost.identity.PublicId;

/** A {@link LastRegistration}, under one of its identities. */
@Entity(name = "SmsRegistrationRow")
@Table(name = "sms_registration")
class RegistrationRow {
    @Id
    @Column(name = "public_id")
    private String publicId = "";

    @Column(name = "identities")
    private String identities = "";

    @Column(name = "devices")
    private String devices = "";

    @Column(name = "scscf")
    private String scscf = "";

    RegistrationRow() {}

    RegistrationRow(String publicId, LastRegistration registration) {
        this.publicId = publicId;
        identities = registration.identities().stream().map(PublicId::text).collect(Collectors.joining("\n"));
        devices = registration.devices().name();
        scscf = registration.scscf();
    }

    LastRegistration toRegistration() {
        return new LastRegistration(identities.lines().map(PublicId::new).toList(), Devices.valueOf(devices), scscf);
    }
}

package waypost.scscf.binding;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.hss.Subscription;
import waypost.identity.PublicId;
import waypost.sip.NameAddress;

/** A stored registration. All its contacts share one row, so that a REGISTER is one write. */
@Entity(name = "ScscfRegistration")
@Table(name = "scscf_registration")
class RegistrationRow {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final ObjectReader READER = JSON.readerForListOf(Contact.class);
    private static final ObjectWriter WRITER = JSON.writer();

    /** One element of the {@code contacts} column. */
    record Contact(
            String address,
            List<String> path,
            String network,
            String agent,
            String callId,
            long cseq,
            long since,
            long refreshed,
            long expires,
            @Nullable String id,
            boolean sim,
            @Nullable String secrets) {
        static Contact of(Binding from) {
            return new Contact(
                    from.contact().toString(),
                    from.path(),
                    from.network(),
                    from.userAgent(),
                    from.callId(),
                    from.cseq(),
                    from.since(),
                    from.refreshedAt(),
                    from.expiresAt(),
                    from.id(),
                    from.proof().bySim(),
                    from.proof().secretsMark());
        }

        Binding toBinding() {
            return new Binding(
                    NameAddress.parse(address),
                    path,
                    network.intern(),
                    agent.intern(),
                    callId,
                    cseq,
                    since,
                    refreshed,
                    expires,
                    Objects.requireNonNullElse(id, ""),
                    new Binding.Proof(sim, Objects.requireNonNullElse(secrets, "")));
        }
    }

    @Id
    @Column(name = "private_id")
    private String privateId = "";

    @Column(name = "public_id")
    private String publicId = "";

    @Column(name = "owner_node")
    private String owner = "";

    @Column(name = "stamp")
    private long stamp;

    @Column(name = "contacts")
    private String contacts = "";

    RegistrationRow() {}

    RegistrationRow(Registration registration) {
        privateId = registration.privateId();
        publicId = registration.user().defaultId().text();
        owner = registration.owner();
        stamp = registration.stamp();
        try {
            contacts = WRITER.writeValueAsString(
                    registration.bindings().stream().map(Contact::of).toList());
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    String privateId() {
        return privateId;
    }

    /** An identity by which the HSS finds the subscriber. */
    PublicId publicId() {
        return new PublicId(publicId);
    }

    long stamp() {
        return stamp;
    }

    Registration of(Subscription user) {
        try {
            List<Contact> stored = READER.readValue(contacts);
            return new Registration(
                    user, stored.stream().map(Contact::toBinding).toList(), owner.intern(), stamp);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException("The stored contacts of " + privateId + " are damaged", e);
        }
    }
}

package waypost.pcscf;

import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;
import waypost.keys.Signer;
import waypost.pcscf.registration.Contacts;
import waypost.pcscf.registration.Registration;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.NameAddress;
import waypost.sip.Uri;

/** The Path entry that leads a request for a registered contact back to its flow (RFC 3327, RFC 5626 5.1). */
final class Paths {
    private static final String PARAMETER = "f";

    private final Node node;
    private final Signer signer;

    Paths(Node node, Signer signer) {
        this.node = node;
        this.signer = signer;
    }

    /** The id of a device's registration: a signature, so only those who were given the Path know it. */
    String registrationId(String home, PublicId addressOfRecord, NameAddress contact) {
        String device = String.join(
                "\n", node.lane(RoleName.PCSCF).address(), home, addressOfRecord.text(), Contacts.device(contact));
        return signer.seal("", device).substring(0, Registration.ID_LENGTH);
    }

    Uri entry(String registrationId) {
        return node.uri(RoleName.PCSCF).withParam(PARAMETER, registrationId);
    }

    static @Nullable String registrationIdIn(@Nullable Uri entry) {
        return entry == null ? null : entry.param(PARAMETER);
    }
}

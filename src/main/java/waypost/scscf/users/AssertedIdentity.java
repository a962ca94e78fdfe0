package waypost.scscf.users;

import java.util.ArrayList;
import java.util.List;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;

/** P-Asserted-Identity at the S-CSCF. */
public final class AssertedIdentity {
    private AssertedIdentity() {}

    /** Adds the user's number to a lone SIP identity, or their SIP identity to a lone number (TS 24.229 5.4.3.2). */
    public static <M extends SipMessage<M>> M completed(M message, Subscription user) {
        List<NameAddress> asserted = message.addresses(HeaderNames.P_ASSERTED_IDENTITY);
        if (asserted.size() != 1) {
            return message;
        }
        NameAddress given = asserted.get(0);
        for (PublicIdentity other : user.identities()) {
            if (!other.barred() && other.id().isTel() == given.uri().isSip()) {
                return message.withAddresses(
                        HeaderNames.P_ASSERTED_IDENTITY,
                        List.of(given, given.withUri(other.id().uri())));
            }
        }
        return message;
    }

    /** Puts the user's own identity in place of any that a P-CSCF asserts for them, and that they do not hold. */
    public static <M extends SipMessage<M>> M verified(M message, Subscription user, Directory directory) {
        List<NameAddress> asserted = message.addresses(HeaderNames.P_ASSERTED_IDENTITY);
        List<NameAddress> held = new ArrayList<>(asserted);
        if (!held.removeIf(address -> !directory.mayAssert(address.uri(), user))) {
            return message;
        }
        return message.withAddresses(
                HeaderNames.P_ASSERTED_IDENTITY,
                held.isEmpty() ? List.of(NameAddress.of(user.defaultId().uri())) : held);
    }
}

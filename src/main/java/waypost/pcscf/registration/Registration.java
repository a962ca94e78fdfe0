package waypost.pcscf.registration;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;
import waypost.net.Flow;

/**
 * What the P-CSCF keeps of a 200 to a REGISTER (TS 24.229 5.2.2.1).
 *
 * @param id unguessable, and the same when the same device registers again over another flow
 * @param home the domain that it registered with
 * @param addressOfRecord the To of the REGISTER, which may be barred and so not among the identities
 * @param contacts as {@link Contacts#comparable} gives them
 * @param identities those that may be asserted, the default one first; never empty
 * @param formerServiceRoute the one before the last refresh, which a phone may still preload
 * @param security the IPsec association, without its keys, or empty
 */
public record Registration(
        String id,
        Flow flow,
        String home,
        PublicId addressOfRecord,
        List<String> contacts,
        List<Identity> identities,
        List<String> serviceRoute,
        List<String> formerServiceRoute,
        String security,
        long expiresAt,
        Traits traits) {

    public static final int ID_LENGTH = 12;

    /** A public identity, and the value of P-Associated-URI that gave it. */
    public record Identity(PublicId id, String value) {}

    public Registration(
            String id,
            Flow flow,
            String home,
            PublicId addressOfRecord,
            List<String> contacts,
            List<Identity> identities,
            List<String> serviceRoute,
            List<String> formerServiceRoute,
            String security,
            long expiresAt) {
        this(
                id,
                flow,
                home,
                addressOfRecord,
                contacts,
                identities,
                serviceRoute,
                formerServiceRoute,
                security,
                expiresAt,
                Traits.NONE);
    }

    /** Whether it is for emergency calls only (TS 24.229 5.1.6.2). */
    public boolean isEmergency() {
        return !contacts.isEmpty() && Contacts.isEmergency(contacts.get(0));
    }

    public Identity defaultIdentity() {
        return identities.get(0);
    }

    /** The identity if it is one that may be asserted, or else the default one. */
    public Identity assertable(@Nullable PublicId wanted) {
        for (Identity identity : identities) {
            if (identity.id().equals(wanted)) {
                return identity;
            }
        }
        return defaultIdentity();
    }

    /** Every identity that the phone may name itself by. */
    Set<PublicId> names() {
        Set<PublicId> names = new HashSet<>();
        names.add(addressOfRecord);
        identities.forEach(identity -> names.add(identity.id()));
        return names;
    }

    public List<PublicId> assertableIds() {
        return identities.stream().map(Identity::id).toList();
    }

    /** An identity that stays keeps the spelling and the display name that its 200 gave it. */
    Registration withIdentities(List<PublicId> ids) {
        List<Identity> changed = ids.stream()
                .map(each ->
                        assertable(each).id().equals(each) ? assertable(each) : new Identity(each, each.bracketed()))
                .toList();
        return new Registration(
                id,
                flow,
                home,
                addressOfRecord,
                contacts,
                changed,
                serviceRoute,
                formerServiceRoute,
                security,
                expiresAt,
                traits);
    }

    Registration withContacts(List<String> remaining) {
        return new Registration(
                id,
                flow,
                home,
                addressOfRecord,
                remaining,
                identities,
                serviceRoute,
                formerServiceRoute,
                security,
                expiresAt,
                traits);
    }
}

package waypost.hss.cx.client;

import java.util.ArrayList;
import java.util.List;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.identity.PublicId;

/**
 * What an S-CSCF keeps of a registered subscriber.
 *
 * @param userName and {@code registeredAs} are the pair that the HSS knows this registration by
 * @param server the URI of the S-CSCF that the HSS was told of
 */
record StoredProfile(Subscription user, String userName, PublicId registeredAs, String server) {
    /** An HSS may leave the identity that only serves to register out of the User-Data. It then counts as barred. */
    StoredProfile {
        if (user.identities().stream().noneMatch(identity -> identity.id().equals(registeredAs))
                && Names.isDerived(userName, registeredAs)) {
            List<PublicIdentity> all = new ArrayList<>(user.identities());
            all.add(new PublicIdentity(registeredAs, true, all.get(0).criteria()));
            user = new Subscription(
                    user.privateId(), all, false, user.media(), user.capabilities(), user.isService(), null);
        }
    }

    String privateId() {
        return user.privateId();
    }
}

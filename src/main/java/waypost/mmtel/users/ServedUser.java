package waypost.mmtel.users;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;

/**
 * The user on whose behalf an S-CSCF shows us a request.
 *
 * @param id as the request names them
 * @param identities all that are known to be theirs, the default first
 * @param owner the name under which their services are kept
 * @param hints null if the S-CSCF is another vendor's
 */
public record ServedUser(
        PublicId id,
        List<PublicId> identities,
        String owner,
        boolean isOriginating,
        boolean isRegistered,
        boolean isRoaming,
        @Nullable RouteHints hints) {

    public PublicId defaultId() {
        return identities.get(0);
    }

    public boolean isAmong(List<PublicId> ids) {
        return !Collections.disjoint(identities, ids);
    }
}

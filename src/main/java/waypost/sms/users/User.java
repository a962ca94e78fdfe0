package waypost.sms.users;

import java.util.List;
import waypost.identity.PublicId;

/**
 * A sender or a recipient.
 *
 * @param identities the default one first, under which their messages are kept
 * @param isService whether an application server hosts them
 */
public record User(List<PublicId> identities, boolean isService) {

    public PublicId id() {
        return identities.get(0);
    }
}

package waypost.hss;

import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;
import waypost.media.MediaRules;

/**
 * A subscriber's user data. The HSS holds one instance for each, so keeping a reference costs nothing.
 *
 * @param identities the implicit registration set, in order
 * @param barred whether the whole subscriber is suspended
 * @param media the media rights
 * @param isService whether these are public service identities, which never register
 * @param applicationServer the URI of the server that hosts the service identities; null if criteria route them
 */
public record Subscription(
        String privateId,
        List<PublicIdentity> identities,
        boolean barred,
        MediaRules media,
        Capabilities capabilities,
        boolean isService,
        @Nullable String applicationServer) {
    public Subscription {
        identities = List.copyOf(identities);
    }

    /** The first identity that is not barred; the first of all if every one is. */
    public PublicId defaultId() {
        for (PublicIdentity identity : identities) {
            if (!identity.barred()) {
                return identity.id();
            }
        }
        return identities.get(0).id();
    }

    /** The identities that are not barred, the default first, as P-Associated-URI lists them. */
    public List<PublicId> usableIds() {
        return identities.stream()
                .filter(identity -> !identity.barred())
                .map(PublicIdentity::id)
                .toList();
    }

    /** The first tel identity that is not barred. */
    public @Nullable PublicId telId() {
        for (PublicIdentity identity : identities) {
            if (!identity.barred() && identity.id().isTel()) {
                return identity.id();
            }
        }
        return null;
    }
}

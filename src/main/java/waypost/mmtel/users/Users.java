package waypost.mmtel.users;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.hss.Hss;
import waypost.hss.PublicIdentity;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.mmtel.simservs.SimservsStore;
import waypost.mmtel.simservs.Spellings;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Finds users. With an HSS, a subscriber's identities are one user; without, each number or SIP identity is one. */
public final class Users {
    private static final int LONGEST_IDENTITY = 255;

    private final Identities identities;
    private final @Nullable Hss hss;
    private final SimservsStore store;

    public Users(Identities identities, @Nullable Hss hss, SimservsStore store) {
        this.identities = identities;
        this.hss = hss;
        this.store = store;
    }

    public Identities identities() {
        return identities;
    }

    /** The name under which a user's services are kept. Empty if there is an HSS, and it does not know them. */
    public CompletableFuture<Optional<String>> ownerOf(PublicId id) {
        return identitiesOf(id).thenApply(found -> found.map(store::ownerAmong));
    }

    /** A subscriber's identities, the default first. */
    public static List<PublicId> identitiesOf(waypost.hss.Subscription user) {
        return Stream.concat(
                        Stream.of(user.defaultId()), user.identities().stream().map(PublicIdentity::id))
                .distinct()
                .toList();
    }

    /** A subscriber's identities, the default first; or, with no HSS, the forms of this one. */
    public CompletableFuture<Optional<List<PublicId>>> identitiesOf(PublicId id) {
        if (id.text().length() > LONGEST_IDENTITY) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        return hss == null
                ? CompletableFuture.completedFuture(Optional.of(formsOf(id)))
                : hss.profile(id).thenApply(found -> found.map(user -> identitiesOf(user.subscription())));
    }

    /** Every spelling of the identity that a URI names. */
    public List<PublicId> spellingsOf(Uri uri) {
        return Spellings.of(identities.of(uri), identities);
    }

    /** Every spelling of the sender whom the network asserts. Empty if it asserts none. */
    public List<PublicId> assertedIn(SipRequest request) {
        return request.addresses(HeaderNames.P_ASSERTED_IDENTITY).stream()
                .limit(2)
                .flatMap(address -> spellingsOf(address.uri()).stream())
                .toList();
    }

    /** A number's tel form comes first, so that all its forms have one default. */
    private List<PublicId> formsOf(PublicId id) {
        List<PublicId> spellings = Spellings.of(id, identities);
        PublicId plainest = spellings.get(spellings.size() - 1);
        return plainest.isGlobalNumber()
                ? Stream.of(plainest, id, new PublicId("sip:" + plainest.user() + "@" + identities.homeDomain()))
                        .distinct()
                        .toList()
                : spellings;
    }
}

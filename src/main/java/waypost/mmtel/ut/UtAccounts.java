package waypost.mmtel.ut;

import java.net.InetAddress;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import waypost.events.Futures;
import waypost.hss.AuthVector;
import waypost.identity.PublicId;
import waypost.mmtel.simservs.SimservsStore;
import waypost.mmtel.simservs.Spellings;
import waypost.mmtel.users.Users;
import waypost.xcap.Accounts;
import waypost.xcap.KnownAddresses;

/**
 * Gives Ut its users. It blocks, so it is for HTTP threads.
 *
 * @param passwords the accounts that the rest of XCAP has
 */
public record UtAccounts(Users users, Accounts passwords) implements Accounts {
    @Override
    public Optional<String> ownerOf(String identity) {
        return parse(identity).flatMap(id -> Futures.join(users.ownerOf(id)));
    }

    @Override
    public Optional<AuthVector.Digest> hashesOf(String identity) {
        return passwords.hashesOf(identity);
    }

    @Override
    public boolean hasPasswords() {
        return passwords.hasPasswords();
    }

    /**
     * Lets a handset in by its address.
     *
     * @param registeredAt the identities, the default first, of the one user whose SIM has registered from an address
     */
    public KnownAddresses handsets(Function<InetAddress, List<PublicId>> registeredAt, SimservsStore store) {
        return (source, identity) -> {
            List<PublicId> theirs = registeredAt.apply(source);
            return parse(identity)
                    .filter(id ->
                            theirs.stream().anyMatch(own -> !Collections.disjoint(spellingsOf(own), spellingsOf(id))))
                    .map(id -> store.ownerAmong(theirs));
        };
    }

    private List<PublicId> spellingsOf(PublicId id) {
        return Spellings.of(id, users.identities());
    }

    private Optional<PublicId> parse(String identity) {
        try {
            return Optional.of(users.identities().parse(identity));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}

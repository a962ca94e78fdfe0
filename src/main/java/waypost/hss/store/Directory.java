package waypost.hss.store;

import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import waypost.hss.PublicIdentity;
import waypost.hss.UserProfile;
import waypost.hss.Wildcard;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.ifc.Expression;

/** The accounts of one HSS, by each of their identities. One thread at a time changes it, and any may read it. */
final class Directory {
    private final Identities identities;
    private final Map<String, Account> byPrivateId = new ConcurrentHashMap<>();
    private final NavigableMap<String, Account> inOrder = new ConcurrentSkipListMap<>();
    private final Map<String, Account> byPublicId = new ConcurrentHashMap<>();
    /** Numbers whose identity is spelled otherwise, such as {@code sip:1001@home}. */
    private final Map<String, Account> byNumber = new ConcurrentHashMap<>();

    private final Map<String, Range> wildcards = new ConcurrentSkipListMap<>();

    /** An account, and the identity that it was found by. */
    record Match(Account account, PublicIdentity identity) {
        UserProfile profile() {
            return new UserProfile(account.subscription(), identity);
        }
    }

    private record Range(Expression pattern, Match match) {}

    Directory(Identities identities) {
        this.identities = identities;
    }

    @Nullable
    Account get(String privateId) {
        return byPrivateId.get(privateId);
    }

    /** In the order of private identities. */
    Collection<Account> all() {
        return inOrder.values();
    }

    int size() {
        return byPrivateId.size();
    }

    /** By the identity itself, else by its number in another form, else by a wildcard. */
    @Nullable
    Match find(PublicId id) {
        Match distinct = findDistinct(id);
        if (distinct != null) {
            return distinct;
        }
        for (Range range : wildcards.values()) {
            if (range.pattern().matchesWhole(id.text())) {
                PublicIdentity wild = range.match().identity();
                return new Match(range.match().account(), new PublicIdentity(id, wild.barred(), wild.criteria()));
            }
        }
        return null;
    }

    @Nullable
    Match findDistinct(PublicId id) {
        Account exact = byPublicId.get(id.text());
        if (exact != null) {
            for (PublicIdentity identity : exact.subscription().identities()) {
                if (identity.id().equals(id)) {
                    return new Match(exact, identity);
                }
            }
        }
        String number = identities.numberKey(id);
        Account account = number == null ? null : byPublicId.getOrDefault(number, byNumber.get(number));
        if (account == null) {
            return null;
        }
        return account.subscription().identities().stream()
                .filter(identity -> Objects.equals(number, identities.numberKey(identity.id())))
                .min(Comparator.comparing(PublicIdentity::barred))
                .map(identity -> new Match(account, identity))
                .orElse(null);
    }

    /** The new keys go in before the old ones go out, so a reader never misses an identity that stays. */
    void put(Account account) {
        Account before = byPrivateId.put(account.privateId(), account);
        inOrder.put(account.privateId(), account);
        for (PublicIdentity identity : account.subscription().identities()) {
            String text = identity.id().text();
            byPublicId.put(text, account);
            String number = identities.numberKey(identity.id());
            if (number != null && !number.equals(text)) {
                byNumber.put(number, account);
            }
            if (account.subscription().isService() && Wildcard.isIn(text)) {
                wildcards.put(text, new Range(Wildcard.compile(text), new Match(account, identity)));
            }
        }
        if (before != null) {
            unindex(before);
        }
    }

    void remove(Account account) {
        byPrivateId.remove(account.privateId());
        inOrder.remove(account.privateId());
        unindex(account);
    }

    @SuppressWarnings("ReferenceEquality") // An equal account may be its replacement.
    private void unindex(Account old) {
        for (PublicIdentity identity : old.subscription().identities()) {
            String text = identity.id().text();
            byPublicId.computeIfPresent(text, (key, now) -> now == old ? null : now);
            wildcards.computeIfPresent(text, (key, now) -> now.match().account() == old ? null : now);
            String number = identities.numberKey(identity.id());
            if (number != null) {
                byNumber.computeIfPresent(number, (key, now) -> now == old ? null : now);
            }
        }
    }
}

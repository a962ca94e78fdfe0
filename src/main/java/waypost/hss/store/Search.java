package waypost.hss.store;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscribers;
import waypost.identity.Identities;
import waypost.identity.PublicId;

/** Finds subscribers in memory. */
final class Search {
    private final String text;
    private final @Nullable PublicId identity;

    private record Hit(StoredHss store, Account account) {}

    Search(String typed, Identities identities) {
        text = typed.strip().toLowerCase(Locale.ROOT);
        identity = identity(text, identities);
    }

    Subscribers.Page page(List<StoredHss> stores, int offset, int limit) {
        List<Hit> hits = new ArrayList<>();
        int total = 0;
        for (StoredHss store : stores) {
            total += collect(store, (long) offset + limit, hits);
        }
        if (stores.size() > 1) {
            hits.sort(Comparator.comparing(hit -> hit.account().privateId()));
        }
        return new Subscribers.Page(
                hits.stream()
                        .skip(offset)
                        .limit(limit)
                        .map(hit -> hit.store().view(hit.account()))
                        .toList(),
                total);
    }

    /** Adds the first hits of one HSS, and counts them all. */
    private int collect(StoredHss store, long wanted, List<Hit> hits) {
        if (text.isEmpty()) {
            store.directory.all().stream().limit(wanted).forEach(account -> hits.add(new Hit(store, account)));
            return store.directory.size();
        }
        Directory.Match named = identity == null ? null : store.directory.find(identity);
        String owner = named == null ? null : named.account().privateId();
        int count = 0;
        for (Account account : store.directory.all()) {
            if ((mentions(account) || account.privateId().equals(owner)) && count++ < wanted) {
                hits.add(new Hit(store, account));
            }
        }
        return count;
    }

    private boolean mentions(Account account) {
        for (PublicIdentity each : account.subscription().identities()) {
            if (each.id().text().contains(text)) {
                return true;
            }
        }
        return account.privateId().toLowerCase(Locale.ROOT).contains(text);
    }

    private static @Nullable PublicId identity(String text, Identities identities) {
        try {
            return identities.parse(text);
        } catch (IllegalArgumentException e) {
            return null;
        }
    }
}

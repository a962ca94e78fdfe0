package waypost.hss.store;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import waypost.hss.InvalidSubscriberException;
import waypost.identity.Identities;
import waypost.identity.PublicId;

/** Sees to it that, once a batch is stored, no identity or number has two owners. */
final class Claims {
    private final Identities identities;
    private final List<StoredHss> stores;
    private final Set<String> replaced;
    private final Map<String, String> claimed = new HashMap<>();
    private final Set<String> seen = new HashSet<>();

    /** @param replaced the private identities of the batch, whose stored identities are free to take */
    Claims(Identities identities, List<StoredHss> stores, Set<String> replaced) {
        this.identities = identities;
        this.stores = stores;
        this.replaced = replaced;
    }

    void add(SubscriberRow row) {
        if (!seen.add(row.privateId)) {
            throw new InvalidSubscriberException("privateId", row.privateId + " is listed more than once.", true);
        }
        for (String text : SubscriberRow.split(row.publicIds)) {
            PublicId id = new PublicId(text);
            String rival =
                    claimed.putIfAbsent(Objects.requireNonNullElse(identities.numberKey(id), text), row.privateId);
            if (rival != null && !rival.equals(row.privateId)) {
                throw new InvalidSubscriberException("publicIds", id + " is also given to " + rival + ".", true);
            }
            for (StoredHss store : stores) {
                Directory.Match owner = store.directory.findDistinct(id);
                if (owner != null && !replaced.contains(owner.account().privateId())) {
                    String form = owner.identity().id().equals(id)
                            ? ""
                            : ", as " + owner.identity().id();
                    throw new InvalidSubscriberException(
                            "publicIds",
                            id + " already belongs to " + owner.account().privateId() + form + ".",
                            true);
                }
            }
        }
    }
}

package waypost.scscf.binding;

import java.time.Clock;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import waypost.hss.Subscription;

/**
 * Every registration in the database, this node's and other nodes' alike, so that any S-CSCF can serve any user with no
 * query. Only the SIP thread changes it; any thread may read it.
 */
public final class RegistrationTable {
    private final Map<String, Registration> users = new ConcurrentHashMap<>();
    private final Map<String, Registration> inOrder = new ConcurrentSkipListMap<>();
    private final NavigableSet<Registration> ownedByExpiry =
            new TreeSet<>(Comparator.comparingLong(Registration::nextExpiry).thenComparing(Registration::privateId));
    private final AtomicInteger contactCount = new AtomicInteger();
    private final Predicate<String> isOwned;
    private final Clock clock;

    /** @param isOwned whether this node expires the registrations of an owner */
    public RegistrationTable(Predicate<String> isOwned, Clock clock) {
        this.isOwned = isOwned;
        this.clock = clock;
    }

    public @Nullable Registration get(String privateId) {
        return users.get(privateId);
    }

    /** The contacts at which a user can be reached now. */
    public List<Binding> contactsOf(Subscription user) {
        Registration registration = users.get(user.privateId());
        return registration == null ? List.of() : Registration.ordinary(registration.liveAt(clock.millis()));
    }

    /** In order of private identity. */
    public Collection<Registration> all() {
        return Collections.unmodifiableCollection(inOrder.values());
    }

    public int userCount() {
        return users.size();
    }

    public int contactCount() {
        return contactCount.get();
    }

    /** Sets a user's state. One with no bindings leaves the table. */
    void put(Registration registration) {
        boolean isKept = !registration.bindings().isEmpty();
        Registration old =
                isKept ? users.put(registration.privateId(), registration) : users.remove(registration.privateId());
        inOrder.compute(registration.privateId(), (id, before) -> isKept ? registration : null);
        if (old != null) {
            ownedByExpiry.remove(old);
        }
        if (isKept && isOwned.test(registration.owner())) {
            ownedByExpiry.add(registration);
        }
        contactCount.addAndGet(registration.bindings().size()
                - (old == null ? 0 : old.bindings().size()));
    }

    /** This node's registrations that hold an expired contact, the earliest first. */
    List<Registration> overdue(int most) {
        long now = clock.millis();
        return ownedByExpiry.stream()
                .takeWhile(each -> each.nextExpiry() <= now)
                .limit(most)
                .toList();
    }
}

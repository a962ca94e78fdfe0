package waypost.pcscf.registration;

import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.identity.PublicId;
import waypost.net.Flow;

/** The P-CSCF's registrations. A change holds at once, and its future says when it is stored. Use it on the SIP thread. */
public final class Registry {
    /** Hears of changes. */
    public interface Listener {
        /** A registration was made or refreshed. */
        void onRegistered(Registration registration, @Nullable Registration replaced);

        /** A registration ended; {@code why} is a sentence with no full stop. */
        void onEnded(Registration registration, String why);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Registry.class);

    /** The registrar's clock started first, and a refresh may be under way, so the registrar's word normally comes first. */
    private static final long EXPIRY_SLACK = 1000;

    private final RegistrationStore store;
    private final Clock clock;
    private final Map<String, Registration> byId = new HashMap<>();
    private final FlowIndex byFlow = new FlowIndex();
    private final Map<PublicId, List<Registration>> byUser = new HashMap<>();
    private final TreeSet<Registration> byExpiry =
            new TreeSet<>(Comparator.comparingLong(Registration::expiresAt).thenComparing(Registration::id));
    private final List<Listener> listeners = new ArrayList<>();

    /** Loads what is stored. What expired meanwhile goes at the first sweep, so that listeners hear of it. */
    public Registry(RegistrationStore store, Clock clock) {
        this.store = store;
        this.clock = clock;
        store.load(clock.instant()).forEach(this::index);
    }

    public void addListener(Listener listener) {
        listeners.add(listener);
    }

    public int size() {
        return byId.size();
    }

    public Collection<Registration> all() {
        return Collections.unmodifiableCollection(byId.values());
    }

    public @Nullable Registration get(@Nullable String id) {
        return byId.get(id);
    }

    public boolean hasAny(Flow flow) {
        return byFlow.has(flow);
    }

    /** The registrations of an identity over a flow, newest first. */
    public List<Registration> find(Flow flow, PublicId name) {
        return byFlow.find(flow, name);
    }

    /** The registrations that were made for an address of record, over any flow. */
    public List<Registration> findAnywhere(PublicId addressOfRecord) {
        return Collections.unmodifiableList(byUser.getOrDefault(addressOfRecord, List.of()));
    }

    /** The flow's registration, unless several users share the flow. */
    public @Nullable Registration only(Flow flow) {
        return byFlow.only(flow);
    }

    public CompletableFuture<Void> put(Registration registration) {
        Registration replaced = unindex(registration.id());
        index(registration);
        listeners.forEach(listener -> listener.onRegistered(registration, replaced));
        return store.put(registration);
    }

    /** Ends a registration. The future also covers an earlier removal of the same one that is not stored yet. */
    public CompletableFuture<Void> remove(String id, String why) {
        Registration removed = unindex(id);
        if (removed != null) {
            listeners.forEach(listener -> listener.onEnded(removed, why));
        }
        return store.remove(id);
    }

    /** Takes the registrar's word that a contact is gone. The registration ends with its last contact. */
    public void dropContact(@Nullable String id, String contactKey) {
        Registration known = get(id);
        if (known == null || !Contacts.holds(known.contacts(), contactKey)) {
            return;
        }
        List<String> remaining = known.contacts().stream()
                .filter(own -> !Contacts.areSame(own, contactKey))
                .toList();
        unawaited(
                remaining.isEmpty()
                        ? remove(known.id(), "The registration ended")
                        : put(known.withContacts(remaining)));
    }

    /** Takes the registrar's word on which identities may be asserted, the default one first (TS 24.229 5.2.4). */
    public void replaceIdentities(@Nullable String id, List<PublicId> identities) {
        Registration known = get(id);
        if (known != null && !identities.isEmpty() && !known.assertableIds().equals(identities)) {
            unawaited(put(known.withIdentities(identities)));
        }
    }

    public void sweep() {
        long latest = clock.millis() - EXPIRY_SLACK;
        while (!byExpiry.isEmpty() && byExpiry.first().expiresAt() <= latest) {
            unawaited(remove(byExpiry.first().id(), "The registration expired"));
        }
    }

    private void index(Registration registration) {
        byId.put(registration.id(), registration);
        byFlow.add(registration);
        byUser.computeIfAbsent(registration.addressOfRecord(), user -> new ArrayList<>(1))
                .add(registration);
        byExpiry.add(registration);
    }

    private @Nullable Registration unindex(String id) {
        Registration known = byId.remove(id);
        if (known != null) {
            byFlow.remove(known);
            byUser.computeIfPresent(known.addressOfRecord(), (user, all) -> {
                all.remove(known);
                return all.isEmpty() ? null : all;
            });
            byExpiry.remove(known);
        }
        return known;
    }

    /** A row that outlives its registration comes back at the next start, and expires then. */
    private static void unawaited(CompletableFuture<Void> write) {
        var unused = write.exceptionally(failure -> {
            LOG.debug("The end of a registration was not stored", failure);
            return null;
        });
    }
}

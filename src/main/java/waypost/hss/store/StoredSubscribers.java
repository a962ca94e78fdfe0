package waypost.hss.store;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.hibernate.StatelessSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.hss.InvalidSubscriberException;
import waypost.hss.Subscriber;
import waypost.hss.SubscriberDraft;
import waypost.hss.Subscribers;
import waypost.hss.aka.Sim;
import waypost.hss.aka.SimVault;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.trace.report.Outcome;

/** Provisioning over all the HSS databases. A subscriber stays in the one that it was first placed in. */
public final class StoredSubscribers implements Subscribers {
    private static final Logger LOG = LoggerFactory.getLogger(StoredSubscribers.class);

    private final List<StoredHss> stores;
    private final UnaryOperator<String> placement;
    private final Identities identities;
    private final SimVault vault;
    private final List<BiConsumer<StatelessSession, List<PublicId>>> releaseListeners = new CopyOnWriteArrayList<>();

    /**
     * Over databases that are already loaded.
     *
     * @param stores the first is the main one
     * @param placement gives the name of the HSS for a new private identity
     */
    public StoredSubscribers(
            List<StoredHss> stores, UnaryOperator<String> placement, Identities identities, SimVault vault) {
        this.stores = List.copyOf(stores);
        this.placement = placement;
        this.identities = identities;
        this.vault = vault;
    }

    /** Encrypts with the newest secret what older ones sealed, and gives every database the main one's shared sets. */
    public void upgrade() {
        boolean hasOldKeys =
                stores.stream().anyMatch(store -> store.directory.all().stream().anyMatch(this::hasOldKeys));
        if (hasOldKeys || stores.size() > 1) {
            edit(edits -> {
                edits.forEach(this::upgrade);
                return true;
            });
        }
    }

    private void upgrade(Edit edit) {
        int locked = 0;
        for (Account account : edit.store().directory.all()) {
            if (hasOldKeys(account)) {
                Optional<Sim> sim =
                        vault.open(Objects.requireNonNull(account.secrets().simKeys()), account.privateId());
                sim.ifPresent(keys -> edit.replaceSimKeys(account.privateId(), vault.seal(keys, account.privateId())));
                locked += sim.isEmpty() ? 1 : 0;
            }
        }
        if (locked > 0) {
            LOG.warn(
                    "No secret of this node opens {} of the stored SIM keys: add the old secret to keys.secrets",
                    locked);
        }
        stores.get(0).reader.sharedSets().forEach((number, set) -> {
            if (!set.equals(edit.store().reader.sharedSets().get(number))) {
                edit.putSharedSet(set);
            }
        });
    }

    private boolean hasOldKeys(Account account) {
        byte[] sealed = account.secrets().simKeys();
        return sealed != null && !vault.isSealedWithNewest(sealed);
    }

    @Override
    public boolean put(String privateId, SubscriberDraft draft) {
        Outcome outcome =
                edit(edits -> store(edits, List.of(new Entry(resolved(privateId), draft, true)), false, written -> {}));
        if (!outcome.faults().isEmpty()) {
            throw outcome.faults().values().iterator().next();
        }
        return outcome.created() == 1;
    }

    @Override
    public Outcome putAll(List<Entry> entries, boolean dryRun, IntConsumer progress) {
        return edit(edits -> store(edits, entries.stream().map(this::completed).toList(), dryRun, progress));
    }

    private Entry completed(Entry entry) {
        String privateId = resolved(entry.privateId());
        return new Entry(
                privateId, get(privateId).map(entry.draft()::orElse).orElse(entry.draft()), entry.needsSecret());
    }

    /** A name without a domain stands for that name in the home domain. Older subscribers may be stored without one. */
    private String resolved(String name) {
        if (name.isEmpty() || holder(name).isPresent()) {
            return name;
        }
        String home = "@" + identities.homeDomain();
        if (!name.contains("@")) {
            return name + home;
        }
        String bare = name.substring(0, name.indexOf('@'));
        return name.equals(bare + home) && holder(bare).isPresent() ? bare : name;
    }

    private Outcome store(List<Edit> edits, List<Entry> entries, boolean dryRun, IntConsumer progress) {
        DraftCheck check = new DraftCheck(
                identities, vault, stores.get(0).reader.sharedSets().keySet());
        Claims claims = new Claims(
                identities, stores, entries.stream().map(Entry::privateId).collect(Collectors.toSet()));
        Map<String, List<DraftCheck.Checked>> byHss = new HashMap<>();
        SortedMap<Integer, InvalidSubscriberException> faults = new TreeMap<>();
        int created = 0;
        for (int i = 0; i < entries.size(); i++) {
            String privateId = entries.get(i).privateId();
            Optional<StoredHss> holder = holder(privateId);
            try {
                DraftCheck.Checked checked = check.apply(
                        entries.get(i),
                        holder.map(store -> store.directory.get(privateId)).orElse(null));
                claims.add(checked.row());
                String hss = holder.map(store -> store.name).orElseGet(() -> placement.apply(privateId));
                byHss.computeIfAbsent(hss, none -> new ArrayList<>()).add(checked);
                created += holder.isEmpty() ? 1 : 0;
            } catch (InvalidSubscriberException e) {
                faults.put(i, e);
            }
        }
        if (!faults.isEmpty()) {
            return new Outcome(0, 0, faults);
        }
        if (!dryRun) {
            AtomicInteger written = new AtomicInteger();
            for (Edit edit : edits) {
                edit.put(
                        byHss.getOrDefault(edit.store().name, List.of()),
                        rows -> progress.accept(written.addAndGet(rows)));
            }
        }
        return new Outcome(created, entries.size() - created, faults);
    }

    @Override
    public Optional<Subscriber> get(String name) {
        String privateId = resolved(name);
        return first(
                store -> Optional.ofNullable(store.directory.get(privateId)).map(store::view));
    }

    @Override
    public Optional<Subscriber> owner(PublicId id) {
        return first(store -> Optional.ofNullable(store.directory.find(id)).map(match -> store.view(match.account())));
    }

    @Override
    public boolean delete(String privateId) {
        return change(privateId, Edit::delete);
    }

    @Override
    public boolean bar(String privateId, boolean barred) {
        return change(privateId, (edit, id) -> edit.bar(id, barred));
    }

    @Override
    public void onRelease(BiConsumer<StatelessSession, List<PublicId>> listener) {
        releaseListeners.add(listener);
    }

    @Override
    public Page search(String text, int offset, int limit) {
        return new Search(text, identities).page(stores, offset, limit);
    }

    @Override
    public int count() {
        return stores.stream().mapToInt(store -> store.directory.size()).sum();
    }

    @Override
    public SortedMap<Integer, String> sharedSets() {
        SortedMap<Integer, String> sets = new TreeMap<>();
        stores.get(0).reader.sharedSets().forEach((number, set) -> sets.put(number, set.xml()));
        return sets;
    }

    @Override
    public void putSharedSet(int id, String xml) {
        if (id < 0) {
            throw new InvalidSubscriberException("id", "A shared set's id cannot be negative.");
        }
        Profile set = Profile.parse(Profile.idOfSharedSet(id), xml);
        if (set.data().profiles().size() > 1 || set.sharedSets().findAny().isPresent()) {
            throw new InvalidSubscriberException(
                    "ifc", "A shared set is one list of criteria, and names no other shared set.");
        }
        edit(edits -> {
            edits.forEach(edit -> edit.putSharedSet(set));
            return true;
        });
    }

    @Override
    public boolean deleteSharedSet(int id) {
        return edit(edits -> {
            if (!sharedSets().containsKey(id)) {
                return false;
            }
            for (Edit edit : edits) {
                for (Account account : edit.store().directory.all()) {
                    Profile profile = account.profile();
                    if (profile != null && profile.sharedSets().anyMatch(set -> set == id)) {
                        throw new InvalidSubscriberException(
                                "id",
                                "The profile of " + account.privateId() + " still names the shared set " + id + ".",
                                true);
                    }
                }
                edit.deleteSharedSet(id);
            }
            return true;
        });
    }

    private Optional<StoredHss> holder(String privateId) {
        return first(store -> store.holds(privateId) ? Optional.of(store) : Optional.empty());
    }

    private <T> Optional<T> first(Function<StoredHss, Optional<T>> lookUp) {
        return stores.stream().map(lookUp).flatMap(Optional::stream).findFirst();
    }

    private boolean change(String name, BiConsumer<Edit, String> change) {
        return edit(edits -> {
            String privateId = resolved(name);
            Optional<Edit> holder =
                    edits.stream().filter(edit -> edit.store().holds(privateId)).findFirst();
            holder.ifPresent(edit -> change.accept(edit, privateId));
            return holder.isPresent();
        });
    }

    /** Runs work with a transaction open on every database. None commits until all the writing is done. */
    private synchronized <T> T edit(Function<List<Edit>, T> work) {
        T result = within(new ArrayList<>(), work);
        stores.forEach(store -> store.replica.catchUp());
        return result;
    }

    private <T> T within(List<Edit> open, Function<List<Edit>, T> work) {
        if (open.size() == stores.size()) {
            T result = work.apply(open);
            List<PublicId> released =
                    open.stream().flatMap(edit -> edit.released().stream()).toList();
            if (!released.isEmpty()) {
                releaseListeners.forEach(listener -> listener.accept(open.get(0).session(), released));
            }
            open.forEach(Edit::finish);
            return result;
        }
        StoredHss store = stores.get(open.size());
        return store.database.transactNow(session -> {
            open.add(new Edit(store, session));
            return within(open, work);
        });
    }
}

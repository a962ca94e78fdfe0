package waypost.hss.store;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;
import waypost.hss.PublicIdentity;
import waypost.identity.PublicId;
import waypost.storage.Sql;

/** One provisioning transaction on one HSS database. */
final class Edit {
    private static final int BATCH = 1000;

    private final StoredHss store;
    private final StatelessSession session;
    private final List<String> changed = new ArrayList<>();
    private final Set<String> droppedProfiles = new HashSet<>();
    private final List<PublicId> released = new ArrayList<>();
    private boolean changesEveryone;

    /** Takes the database's provisioning lock, and brings memory up to date under it. */
    Edit(StoredHss store, StatelessSession session) {
        this.store = store;
        this.session = session;
        Revisions.lock(session);
        store.replica.catchUp(session);
    }

    StoredHss store() {
        return store;
    }

    StatelessSession session() {
        return session;
    }

    /** The identities that subscribers have lost. */
    List<PublicId> released() {
        return released;
    }

    /** @param progress takes the size of each batch that has been sent */
    void put(List<DraftCheck.Checked> subscribers, Consumer<Integer> progress) {
        Map<String, ProfileRow> profiles = new HashMap<>();
        for (int start = 0; start < subscribers.size(); start += BATCH) {
            List<SubscriberRow> created = new ArrayList<>();
            List<SubscriberRow> replaced = new ArrayList<>();
            for (DraftCheck.Checked subscriber :
                    subscribers.subList(start, Math.min(start + BATCH, subscribers.size()))) {
                Account before = touch(subscriber.row().privateId, SubscriberRow.split(subscriber.row().publicIds));
                (before == null ? created : replaced).add(subscriber.row());
                Profile profile = subscriber.profile();
                if (profile != null) {
                    profiles.putIfAbsent(profile.id(), ProfileRow.of(profile.id(), profile.xml()));
                }
            }
            session.insertMultiple(created);
            session.updateMultiple(replaced);
            progress.accept(created.size() + replaced.size());
        }
        session.upsertMultiple(List.copyOf(profiles.values()));
        droppedProfiles.removeAll(profiles.keySet());
    }

    void delete(String privateId) {
        touch(privateId, List.of());
        Sql.update(session, "delete from subscriber where private_id = ?", privateId);
    }

    void bar(String privateId, boolean barred) {
        changed.add(privateId);
        Sql.update(session, "update subscriber set barred = ? where private_id = ?", barred, privateId);
    }

    void replaceSimKeys(String privateId, byte[] sealed) {
        changed.add(privateId);
        Sql.update(session, "update subscriber set sim_keys = ? where private_id = ?", sealed, privateId);
    }

    void putSharedSet(Profile set) {
        changesEveryone = true;
        session.upsert(ProfileRow.of(set.id(), set.xml()));
    }

    void deleteSharedSet(int number) {
        changesEveryone = true;
        deleteProfile(Profile.idOfSharedSet(number));
    }

    /** Drops profiles that nobody has any more, and tells the other nodes. */
    void finish() {
        if (changed.isEmpty() && !changesEveryone) {
            return;
        }
        if (!droppedProfiles.isEmpty()) {
            Set<String> gone = Set.copyOf(changed);
            for (Account account : store.directory.all()) {
                Profile kept = account.profile();
                if (kept != null && !gone.contains(account.privateId())) {
                    droppedProfiles.remove(kept.id());
                }
            }
            droppedProfiles.forEach(this::deleteProfile);
        }
        Revisions.record(session, changesEveryone ? List.of() : changed);
        store.database.bus().publish(session, Revisions.TOPIC, "changed");
    }

    private void deleteProfile(String id) {
        Sql.update(session, "delete from service_profile where id = ?", id);
    }

    private @Nullable Account touch(String privateId, List<String> keptIds) {
        changed.add(privateId);
        Account before = store.directory.get(privateId);
        if (before == null) {
            return null;
        }
        before.subscription().identities().stream()
                .map(PublicIdentity::id)
                .filter(id -> !keptIds.contains(id.text()))
                .forEach(released::add);
        Profile profile = before.profile();
        if (profile != null) {
            droppedProfiles.add(profile.id());
        }
        return before;
    }
}

package waypost.scscf.binding;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.hibernate.StatelessSession;
import waypost.storage.Change;
import waypost.storage.Database;
import waypost.storage.Sql;

/** Registrations in the database. Futures complete on its threads. */
final class RegistrationStore {
    private static final String TOPIC = "registration";
    private static final String ALL = "select * from scscf_registration";

    private final Database database;

    RegistrationStore(Database database) {
        this.database = database;
    }

    /** Hears of other nodes' changes: the private identity, and why contacts were removed. */
    void listen(BiConsumer<String, ContactEvent> changed, Runnable resync) {
        database.bus()
                .subscribe(
                        TOPIC,
                        payload -> {
                            String[] parts = payload.split(" ", 2);
                            changed.accept(parts[1], ContactEvent.valueOf(parts[0]));
                        },
                        resync);
    }

    List<RegistrationRow> allNow() {
        return database.readNow(RegistrationStore::all);
    }

    CompletableFuture<List<RegistrationRow>> all() {
        return database.read(RegistrationStore::all);
    }

    CompletableFuture<Optional<RegistrationRow>> find(String privateId) {
        return database.read(session -> Optional.ofNullable(session.get(RegistrationRow.class, privateId)));
    }

    /** Stores the new state, unless another node has changed the old one: then the result is false. */
    CompletableFuture<Boolean> replace(Registration before, Registration after, ContactEvent removal) {
        String privateId = after.privateId();
        RegistrationRow row = after.bindings().isEmpty() ? null : new RegistrationRow(after);
        if (!database.isShared()) {
            return database.write(row == null ? Change.remove(RegistrationRow.class, privateId) : Change.put(row))
                    .thenApply(done -> true);
        }
        return database.transact(session -> {
            boolean isUnchanged = before.stamp() == 0
                    ? session.get(RegistrationRow.class, privateId) == null
                    : delete(session, privateId, before.stamp());
            if (isUnchanged) {
                if (row != null) {
                    session.insert(row);
                }
                database.bus().publish(session, TOPIC, removal + " " + privateId);
            }
            return isUnchanged;
        });
    }

    /** Drops the row of a subscriber who is gone. */
    CompletableFuture<Boolean> discard(RegistrationRow row) {
        return database.transact(session -> delete(session, row.privateId(), row.stamp()));
    }

    private static boolean delete(StatelessSession session, String privateId, long stamp) {
        return Sql.update(
                        session, "delete from scscf_registration where private_id = ? and stamp = ?", privateId, stamp)
                == 1;
    }

    private static List<RegistrationRow> all(StatelessSession session) {
        return session.createNativeQuery(ALL, RegistrationRow.class).list();
    }
}

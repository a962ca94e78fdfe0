package waypost.presence.state;

import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.hibernate.StatelessSession;
import waypost.net.Refusal;
import waypost.storage.Change;
import waypost.storage.Database;
import waypost.storage.Sql;
import waypost.xcap.Documents;

/** Presence in the database. Each write tells the other nodes whose it was. */
public final class PresenceStore {
    static final String TOPIC = "presence";

    private static final String PUBLICATIONS =
            "select id, etag, document, created_at, changed_at, expires_at from presence_publication"
                    + " where presentity = ? and expires_at > ? order by created_at, id";

    private final Database database;
    private final Clock clock;

    public PresenceStore(Database database, Clock clock) {
        this.database = database;
        this.clock = clock;
    }

    public Snapshot read(StatelessSession session, String user) {
        List<Watcher> watchers = session
                .createNativeQuery(
                        "select * from presence_watcher where presentity = :user order by since, id", WatcherRow.class)
                .setParameter("user", user)
                .list()
                .stream()
                .map(WatcherRow::toWatcher)
                .toList();
        return new Snapshot(publications(session, PUBLICATIONS, user), watchers, Documents.read(session, user));
    }

    CompletableFuture<Snapshot> load(String user) {
        return database.read(session -> read(session, user));
    }

    /**
     * Replaces a user's publications by what an edit makes of the stored ones, which may be newer than any in memory.
     * A refusal is handed back rather than thrown, so that it does not undo the other writes of the same commit.
     */
    CompletableFuture<List<Publication>> edit(String user, UnaryOperator<List<Publication>> edit) {
        return database.transact(session -> attempt(session, user, edit)).thenApply(Supplier::get);
    }

    private Supplier<List<Publication>> attempt(
            StatelessSession session, String user, UnaryOperator<List<Publication>> edit) {
        // Only another node's edit can race with this one, and H2 parses a locking query afresh each time.
        List<Publication> before =
                publications(session, database.isShared() ? PUBLICATIONS + " for update" : PUBLICATIONS, user);
        List<Publication> after;
        try {
            after = edit.apply(before);
        } catch (Refusal refusal) {
            return () -> {
                throw refusal;
            };
        }
        store(session, user, before, after);
        return () -> after;
    }

    /** An ended watcher's row stays a while on a shared database, to tell the other nodes how it ended. */
    CompletableFuture<Void> save(String user, List<Watcher> watchers) {
        List<Change> changes = new ArrayList<>();
        for (Watcher watcher : watchers) {
            boolean isGone = watcher.status() == Watcher.Status.TERMINATED && !database.isShared();
            changes.add(
                    isGone ? Change.remove(WatcherRow.class, watcher.id()) : Change.put(new WatcherRow(user, watcher)));
        }
        changes.add(Change.notice(TOPIC, user));
        return database.write(changes);
    }

    private void store(StatelessSession session, String user, List<Publication> before, List<Publication> after) {
        Map<String, Publication> gone = new HashMap<>();
        before.forEach(publication -> gone.put(publication.id(), publication));
        for (Publication publication : after) {
            Publication old = gone.remove(publication.id());
            if (old == null) {
                session.insert(new PublicationRow(user, publication));
            } else if (!old.equals(publication)) {
                session.update(new PublicationRow(user, publication));
            }
        }
        gone.values().forEach(publication -> session.delete(new PublicationRow(user, publication)));
        database.bus().publish(session, TOPIC, user);
    }

    private List<Publication> publications(StatelessSession session, String sql, String user) {
        return Sql.query(
                session,
                sql,
                row -> new Publication(
                        row.getString(1),
                        row.getString(2),
                        row.getString(3),
                        row.getLong(4),
                        row.getLong(5),
                        row.getLong(6)),
                user,
                clock.millis());
    }
}

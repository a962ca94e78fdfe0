package waypost.mmtel.simservs;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.hibernate.StatelessSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.identity.PublicId;
import waypost.net.Scheduler;
import waypost.storage.Database;
import waypost.storage.Sql;
import waypost.xcap.Document;
import waypost.xcap.Documents;
import waypost.xcap.Usage;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/**
 * Every user's call services, read into memory so that a call waits for no query, and goes on while the database is
 * down. Any thread may ask.
 */
public final class SimservsStore {
    public static final String NAME = "simservs.xml";
    public static final Document INITIAL =
            new Document(SimservsReader.AUID, NAME, "initial", XmlWriter.indented(SimservsEditor.initialDocument()));

    private static final Logger LOG = LoggerFactory.getLogger(SimservsStore.class);
    private static final int MOST_BYTES = 32 * 1024;
    private static final Duration RETRY = Duration.ofSeconds(2);
    private static final String ALL = "select owner_id, etag, body from xcap_document where auid = ?";

    private record Row(String owner, Document document) {}

    private record Entry(String etag, Simservs services) {}

    private final Database database;
    private final SimservsReader reader;
    private final Documents documents;
    private final Map<String, Entry> entries = new ConcurrentHashMap<>();
    private final AtomicBoolean stale = new AtomicBoolean();
    private CompletableFuture<Boolean> lastLoad = CompletableFuture.completedFuture(true);

    public SimservsStore(Database database, SimservsReader reader, Scheduler scheduler) {
        this.database = database;
        this.reader = reader;
        this.documents = new Documents(
                database,
                MOST_BYTES,
                owner -> inTurn(session -> load(session, owner)).join());
        database.bus().subscribe(Documents.TOPIC, this::reload, () -> stale.set(true));
        database.readNow(this::loadAll);
        scheduler.every(RETRY, () -> {
            if (stale.getAndSet(false)) {
                var unused = inTurn(this::loadAll);
            }
        });
    }

    public Simservs of(String owner) {
        Entry entry = entries.get(owner);
        return entry == null ? Simservs.NONE : entry.services();
    }

    /** The one of a user's identities that holds their document, so that it stays theirs if their default changes. */
    public String ownerAmong(List<PublicId> identities) {
        for (PublicId id : identities) {
            if (entries.containsKey(id.text())) {
                return id.text();
            }
        }
        return identities.get(0).text();
    }

    /**
     * Edits a user's document, and blocks until the change is stored and in force on this node.
     *
     * @throws IllegalArgumentException saying why it cannot be made; nothing is changed then
     */
    public Simservs edit(String owner, BiConsumer<SimservsEditor, Simservs> edit) {
        return documents.edit(owner, folder -> {
            XmlElement before = folder.documents(SimservsReader.AUID).stream()
                    .findFirst()
                    .orElse(INITIAL)
                    .parse();
            SimservsEditor editor = new SimservsEditor(before);
            edit.accept(editor, reader.read(before));
            Simservs after = reader.read(editor.document());
            if (!editor.document().equals(before)) {
                folder.put(SimservsReader.AUID, NAME, XmlWriter.indented(editor.document()));
            }
            return after;
        });
    }

    /** Brings back the initial document, and says whether the user had stored one. It blocks. */
    public boolean remove(String owner) {
        return documents.edit(owner, folder -> {
            List<Document> stored = folder.documents(SimservsReader.AUID);
            stored.forEach(folder::remove);
            return !stored.isEmpty();
        });
    }

    /** Hears that an identity has left its subscriber, and its documents are gone. */
    public void erased(String owner) {
        if (entries.remove(owner) != null) {
            reload(owner);
        }
    }

    public Documents documents() {
        return documents;
    }

    public Usage usage() {
        return reader.usage();
    }

    public int size() {
        return entries.size();
    }

    private void reload(String owner) {
        var unused = inTurn(session -> load(session, owner));
    }

    /** One at a time, so that an old read never overwrites a newer one. */
    private synchronized CompletableFuture<Boolean> inTurn(Function<StatelessSession, Boolean> load) {
        lastLoad = lastLoad.thenCompose(earlier -> database.read(load)).exceptionally(failure -> {
            LOG.debug("Call services will be read again", failure);
            stale.set(true);
            return false;
        });
        return lastLoad;
    }

    private boolean load(StatelessSession session, String owner) {
        List<Row> rows = Sql.query(session, ALL + " and owner_id = ?", SimservsStore::row, SimservsReader.AUID, owner);
        if (rows.isEmpty()) {
            entries.remove(owner);
        }
        rows.forEach(this::take);
        return true;
    }

    private boolean loadAll(StatelessSession session) {
        List<Row> rows = Sql.query(session, ALL, SimservsStore::row, SimservsReader.AUID);
        entries.keySet().retainAll(rows.stream().map(Row::owner).collect(Collectors.toSet()));
        rows.forEach(this::take);
        return true;
    }

    private void take(Row row) {
        Entry known = entries.get(row.owner());
        try {
            if (known == null || !known.etag().equals(row.document().etag())) {
                entries.put(
                        row.owner(),
                        new Entry(
                                row.document().etag(),
                                reader.read(row.document().parse())));
            }
        } catch (IllegalArgumentException e) {
            LOG.warn("The call services of {} cannot be read, and are ignored: {}", row.owner(), e.getMessage());
        }
    }

    private static Row row(ResultSet row) throws SQLException {
        return new Row(row.getString(1), new Document(SimservsReader.AUID, NAME, row.getString(2), row.getString(3)));
    }
}

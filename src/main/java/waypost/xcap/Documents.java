package waypost.xcap;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hibernate.StatelessSession;
import waypost.storage.Database;
import waypost.xml.XmlParser;

/** Users' documents in the database. Its methods block, so they are for HTTP threads. */
public final class Documents {
    /** The bus topic that names a user whose documents another node has changed. */
    public static final String TOPIC = "xcap";

    static final int MAX_DEPTH = 24;
    static final XmlParser STORED = XmlParser.forStored(MAX_DEPTH);
    static final XmlParser INCOMING = new XmlParser(Integer.MAX_VALUE, MAX_DEPTH);

    private static final String OF_OWNER = "select * from xcap_document where owner_id = :owner order by id";
    private static final int LOCKS = 64;

    private final Database database;
    private final int maxBytes;
    private final Consumer<String> onChange;
    private final List<Object> locks = Stream.generate(Object::new).limit(LOCKS).toList();

    /** {@code onChange} takes the user whose documents have changed, and returns when the change is in force. */
    public Documents(Database database, int maxBytes, Consumer<String> onChange) {
        this.database = database;
        this.maxBytes = maxBytes;
        this.onChange = onChange;
    }

    public static List<Document> read(StatelessSession session, String owner) {
        return query(session, OF_OWNER, owner);
    }

    /** Runs an edit alone, and stores all that it changed, or nothing if it throws. */
    public <T> T edit(String owner, Function<Folder, T> edit) {
        T result;
        // Row locks keep other nodes out, but a document that does not exist yet has no row.
        synchronized (locks.get(Math.floorMod(owner.hashCode(), LOCKS))) {
            result = database.transactNow(session -> {
                List<Document> before = query(session, OF_OWNER + " for update", owner);
                Folder folder = new Folder(before, maxBytes);
                T outcome = edit.apply(folder);
                store(session, owner, before, folder);
                return outcome;
            });
        }
        onChange.accept(owner);
        return result;
    }

    Folder folderOf(String owner) {
        return new Folder(database.readNow(session -> read(session, owner)), maxBytes);
    }

    int maxBytes() {
        return maxBytes;
    }

    private void store(StatelessSession session, String owner, List<Document> before, Folder after) {
        List<Document> added = new ArrayList<>(after.all());
        for (Document old : before) {
            Optional<Document> current = after.find(old.auid(), old.name());
            current.ifPresent(added::remove);
            if (current.isEmpty()) {
                session.delete(new DocumentRow(owner, old));
            } else if (!current.get().equals(old)) {
                session.update(new DocumentRow(owner, current.get()));
            }
        }
        added.forEach(document -> session.insert(new DocumentRow(owner, document)));
        database.bus().publish(session, TOPIC, owner);
    }

    private static List<Document> query(StatelessSession session, String sql, String owner) {
        return session.createNativeQuery(sql, DocumentRow.class).setParameter("owner", owner).list().stream()
                .map(DocumentRow::toDocument)
                .toList();
    }
}

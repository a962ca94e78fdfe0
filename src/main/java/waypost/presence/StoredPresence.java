package waypost.presence;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.hibernate.StatelessSession;
import org.hibernate.query.NativeQuery;
import waypost.config.Values;
import waypost.events.Futures;
import waypost.identity.PublicId;
import waypost.presence.pidf.Summary;
import waypost.presence.rules.Grant;
import waypost.presence.rules.Handling;
import waypost.presence.rules.RuleEditor;
import waypost.presence.rules.RuleSet;
import waypost.presence.state.Composition;
import waypost.presence.state.Policy;
import waypost.presence.state.PresenceStore;
import waypost.presence.state.Snapshot;
import waypost.presence.state.Watcher;
import waypost.presence.state.Watcher.Status;
import waypost.presence.users.Directory;
import waypost.presence.users.Requester;
import waypost.presence.users.User;
import waypost.storage.Database;
import waypost.xcap.Documents;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/** The admin's view, read from the database so that it covers every node. */
final class StoredPresence implements PresenceView {
    private static final String UNDECIDED = "status in ('PENDING', 'WAITING')";
    private static final String MATCHING =
            "(select presentity, 0 as undecided from presence_publication where expires_at > :now"
                    + " union all select presentity, case when " + UNDECIDED
                    + " then 1 else 0 end from presence_watcher"
                    + " where status <> 'TERMINATED') seen where position(:search in lower(presentity)) > 0";

    private final Database database;
    private final PresenceStore store;
    private final Directory directory;
    private final Documents documents;
    private final Policy policy;

    StoredPresence(Database database, PresenceStore store, Directory directory, Documents documents, Policy policy) {
        this.database = database;
        this.store = store;
        this.directory = directory;
        this.documents = documents;
        this.policy = policy;
    }

    @Override
    public Page list(String search, int offset, int limit) {
        String wanted = search.strip().toLowerCase(Locale.ROOT).replace("\0", "");
        return database.readNow(session -> {
            List<String> keys = matching(
                            session,
                            "select presentity from " + MATCHING
                                    + " group by presentity order by max(undecided) desc, presentity",
                            String.class,
                            wanted)
                    .setFirstResult(offset)
                    .setMaxResults(limit)
                    .list();
            long total = matching(session, "select count(distinct presentity) from " + MATCHING, Long.class, wanted)
                    .getSingleResult();
            return new Page(
                    keys.stream()
                            .map(key -> describe(key, store.read(session, key)))
                            .toList(),
                    total);
        });
    }

    @Override
    public User user(String publicId) {
        String key = keyOf(publicId);
        return describe(key, database.readNow(session -> store.read(session, key)));
    }

    @Override
    public void decide(String publicId, String watcherUri, Decision decision) {
        String key = keyOf(publicId);
        RuleEditor editor =
                new RuleEditor(policy.reader(), watcher(key, watcherUri), Handling.valueOf(decision.name()));
        documents.edit(key, folder -> {
            editor.applyTo(folder);
            return decision;
        });
    }

    @Override
    public Counts counts() {
        return database.readNow(session -> new Counts(
                session.createNativeQuery(
                                "select count(*) from presence_publication where expires_at > :now", Long.class)
                        .setParameter("now", policy.clock().millis())
                        .getSingleResult(),
                countWatchers(session, "status <> 'TERMINATED'"),
                countWatchers(session, UNDECIDED)));
    }

    private static long countWatchers(StatelessSession session, String condition) {
        return session.createNativeQuery("select count(*) from presence_watcher where " + condition, Long.class)
                .getSingleResult();
    }

    private <T> NativeQuery<T> matching(StatelessSession session, String sql, Class<T> type, String search) {
        return session.createNativeQuery(sql, type)
                .setParameter("now", policy.clock().millis())
                .setParameter("search", search);
    }

    private String keyOf(String publicId) {
        PublicId id = directory.identities().parse(publicId);
        return Futures.join(directory.find(id))
                .orElseThrow(() -> Directory.unknown(id.text()))
                .key();
    }

    /** With every identity that the watcher is known by, so that a rule which names another of them is overruled too. */
    private Requester watcher(String key, String typed) {
        PublicId id = directory.identities().parse(typed);
        Optional<waypost.presence.users.User> user = Futures.join(directory.find(id));
        Set<String> identities = new LinkedHashSet<>();
        user.filter(found -> !found.identities().contains(id.text())).ifPresent(found -> identities.add(found.key()));
        identities.add(id.text());
        user.ifPresent(found -> identities.addAll(found.identities()));
        database.readNow(session -> store.read(session, key)).watchers().stream()
                .filter(watcher -> watcher.who().is(id.text()))
                .forEach(watcher -> identities.addAll(watcher.who().identities()));
        return new Requester(List.copyOf(identities), "");
    }

    private User describe(String key, Snapshot stored) {
        XmlElement merged = new Composition(stored.publications()).merged();
        Summary summary = Summary.of(merged);
        RuleSet rules = policy.rulesIn(stored.documents());
        Function<Requester, String> handling = who -> (who.is(key)
                        ? Grant.EVERYTHING
                        : rules.grantFor(who, policy.clock().instant(), summary.sphere()))
                .handling()
                .token();
        Map<String, String> decisions = new TreeMap<>();
        rules.namedWatchers().forEach(uri -> decisions.put(uri, handling.apply(new Requester(List.of(uri), ""))));
        return new User(
                key,
                stored.publications().isEmpty() ? "unknown" : summary.status(),
                summary.activities(),
                summary.note(),
                stored.publications().size(),
                XmlWriter.indented(merged.with("entity", key)),
                stored.watchers().stream()
                        .filter(each -> each.status() != Status.TERMINATED)
                        .map(each -> new Watcher(
                                each.id(),
                                each.who().uri(),
                                each.who().displayName(),
                                Values.spelling(each.status()),
                                handling.apply(each.who()),
                                each.since()))
                        .toList(),
                decisions);
    }
}

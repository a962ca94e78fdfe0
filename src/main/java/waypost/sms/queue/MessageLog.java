package waypost.sms.queue;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.storage.Change;
import waypost.storage.Database;
import waypost.storage.Sql;

/** The messages that wait, and those whose fate is still remembered. */
public final class MessageLog {
    private static final int MOST_REMEMBERED = 100_000;
    private static final int MOST_FORGOTTEN_AT_ONCE = 5000;
    private static final String MATCHING = " from sms_message where state like :state and (position(:text in"
            + " lower(recipient || ' ' || sender || ' ' || originator)) > 0 or recipient = :user or sender = :user)";

    private final Database database;
    private final Clock clock;

    /** One page of messages, and how many match on all pages. */
    public record Page(List<StoredMessage> messages, long total) {}

    public MessageLog(Database database, Clock clock) {
        this.database = database;
        this.clock = clock;
    }

    /**
     * The newest first. It blocks.
     *
     * @param text found in the sender or the recipient
     * @param user an identity whose messages match as well
     */
    public Page search(String text, String user, @Nullable MessageState state, int offset, int limit) {
        Map<String, Object> values = Map.of(
                "state",
                state == null ? "%" : state.name(),
                "text",
                text.toLowerCase(Locale.ROOT).replace('\0', ' '),
                "user",
                user);
        return database.readNow(session -> new Page(
                session
                        .createNativeQuery("select *" + MATCHING + " order by arrival desc", MessageRow.class)
                        .setProperties(values)
                        .setFirstResult(offset)
                        .setMaxResults(limit)
                        .list()
                        .stream()
                        .map(MessageRow::view)
                        .toList(),
                session.createNativeQuery("select count(*)" + MATCHING, Long.class)
                        .setProperties(values)
                        .getSingleResult()));
    }

    /** It blocks. */
    public Optional<StoredMessage> find(String id) {
        return database.readNow(session -> Optional.ofNullable(session.get(MessageRow.class, id.replace('\0', ' '))))
                .map(MessageRow::view);
    }

    /** Forgets messages whose fate is older than an age, and the oldest beyond a count. Any node may, at any time. */
    public CompletableFuture<Integer> prune(Duration age) {
        return database.read(session -> Sql.query(
                        session,
                        "select id from sms_message where state <> 'WAITING' and (changed_at < ? or arrival <="
                                + " (select arrival from sms_message where state <> 'WAITING' order by arrival desc"
                                + " limit 1 offset " + MOST_REMEMBERED + ")) limit " + MOST_FORGOTTEN_AT_ONCE,
                        row -> Change.remove(MessageRow.class, row.getString(1)),
                        clock.millis() - age.toMillis()))
                .thenCompose(removals -> removals.isEmpty()
                        ? CompletableFuture.completedFuture(0)
                        : database.write(removals)
                                .thenCompose(done -> prune(age))
                                .thenApply(more -> removals.size() + more));
    }
}

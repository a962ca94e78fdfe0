package waypost.sms.queue;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.hibernate.StatelessSession;
import waypost.identity.PublicId;
import waypost.sms.pdu.SmsSubmit;
import waypost.storage.Cluster;
import waypost.storage.Database;
import waypost.storage.Sql;

/** Every recipient's queue. Any thread may call it, and a result is ready once its change is on disk. */
public final class Queues {
    private static final int MOST_DUE_AT_ONCE = 200;

    private final Database database;
    private final Cluster cluster;
    private final QueuePolicy policy;
    private final Clock clock;
    private final AtomicLong lastArrival = new AtomicLong();
    /** Spares a registration any query. If it misses a recipient, their queue still comes due. */
    private final Set<String> recipients = ConcurrentHashMap.newKeySet();

    private volatile Consumer<String> onDue = recipient -> {};

    /** What became of a submission. A repeat is not stored again, and gives the original. */
    public record Receipt(List<StoredMessage> parts, boolean isRepeat) {}

    public Queues(Database database, Cluster cluster, QueuePolicy policy, Clock clock) {
        this.database = database;
        this.cluster = cluster;
        this.policy = policy;
        this.clock = clock;
    }

    /**
     * Takes up what this node was sending when it stopped. Call it at start-up.
     *
     * @param listener hears, on a database thread, of each queue that a change has made due
     */
    public void start(Consumer<String> listener) {
        database.bus().subscribe(QueueTransaction.TOPIC, this::onNotice, this::reload);
        recipients.addAll(database.readNow(Queues::allRecipients));
        database.transactNow(session -> {
            QueueTransaction transaction = begin(session);
            Sql.query(
                            session,
                            "select recipient, sending_node from sms_queue where call_id <> ''",
                            row -> Map.entry(row.getString(1), row.getString(2)))
                    .stream()
                    .filter(sending -> cluster.owns(sending.getValue()))
                    .forEach(sending -> transaction.update(sending.getKey(), RecipientQueue::doubtDelivery));
            return true;
        });
        onDue = listener;
    }

    /** How many recipients have messages waiting. */
    public int size() {
        return recipients.size();
    }

    /** Fails with a {@link QueueFullException} at a limit. */
    public CompletableFuture<Receipt> submit(Submission submission) {
        List<MessageRow> rows = new ArrayList<>();
        Instant now = clock.instant();
        for (SmsSubmit part : submission.parts()) {
            long end = part.validity().end(now, policy.validity()).toEpochMilli();
            rows.add(new MessageRow(submission, part, nextArrival(), now.toEpochMilli(), end));
        }
        // The refusal is thrown outside the transaction, where it would undo the writes that share its commit.
        return change(transaction -> store(transaction, submission, rows)).thenApply(Supplier::get);
    }

    private Supplier<Receipt> store(QueueTransaction transaction, Submission from, List<MessageRow> rows) {
        Optional<MessageRow> original =
                from.parts().get(0).rejectsDuplicates() ? transaction.originalOf(rows.get(0)) : Optional.empty();
        if (original.isPresent()) {
            return () -> new Receipt(List.of(original.get().view()), true);
        }
        if (!from.callId().isEmpty()
                && transaction.countWaitingFrom(from.sender()) + rows.size() > policy.mostFromSender()) {
            return full("from " + from.sender(), "sms.max-per-sender", policy.mostFromSender());
        }
        if (!transaction.add(from.recipient(), rows)) {
            return full("for " + from.recipient(), "sms.max-per-recipient", policy.mostForRecipient());
        }
        return () -> new Receipt(rows.stream().map(MessageRow::view).toList(), false);
    }

    private static Supplier<Receipt> full(String whose, String setting, int most) {
        return () -> {
            throw new QueueFullException(whose, setting, most);
        };
    }

    /** Does what is due in a queue. A delivery that comes of it is this node's to send, and to {@link #settle}. */
    public CompletableFuture<Optional<Delivery>> next(String recipient, boolean isRegistered, boolean takesSms) {
        return change(transaction ->
                transaction.compute(recipient, queue -> queue.next(isRegistered, takesSms, cluster.self())));
    }

    public CompletableFuture<Boolean> settle(DeliveryId id, Outcome outcome) {
        return settle(id, recipient -> true, outcome);
    }

    /** Returns false if there is no such message for a recipient whom {@code mayAnswer} accepts. */
    public CompletableFuture<Boolean> settle(DeliveryId id, Predicate<String> mayAnswer, Outcome outcome) {
        return change(transaction -> {
            Optional<String> recipient = transaction
                    .find(id.messageId())
                    .map(message -> message.recipient)
                    .filter(mayAnswer);
            recipient.ifPresent(found -> transaction.update(found, queue -> queue.settle(id, outcome)));
            return recipient.isPresent();
        });
    }

    /** The delivery with this RP reference that is under way to any of a user's identities. */
    public CompletableFuture<Optional<DeliveryId>> underWay(Collection<String> identities, int reference) {
        return database.read(session -> identities.stream()
                .flatMap(recipient -> begin(session).deliveryTo(recipient).stream())
                .filter(id -> id.reference() == reference)
                .findFirst());
    }

    /** Whether messages may be waiting for an identity. It asks no database. */
    public boolean has(String recipient) {
        return recipients.contains(recipient);
    }

    public CompletableFuture<Boolean> registered(Collection<String> identities) {
        return changeEach(identities, RecipientQueue::alert);
    }

    public CompletableFuture<Boolean> memoryAvailable(Collection<String> identities) {
        return changeEach(identities, RecipientQueue::memoryAvailable);
    }

    /** Returns false unless the message was waiting. */
    public CompletableFuture<Boolean> cancel(String id) {
        return change(transaction -> transaction
                .find(id)
                .map(found -> transaction.compute(
                        found.recipient,
                        queue -> queue.cancel(message -> message.id.equals(id), "An admin cancelled it.")))
                .orElse(false));
    }

    /** Runs inside the transaction in which identities leave their subscriber: their next holder gets nothing old. */
    public void release(StatelessSession session, List<PublicId> identities) {
        QueueTransaction transaction = begin(session);
        for (PublicId id : identities) {
            Sql.update(session, "update sms_message set sender = '' where sender = ?", id.text());
            transaction.update(
                    id.text(), queue -> queue.cancel(message -> true, id + " was taken from its subscriber."));
        }
    }

    /** The recipients whose queues have something to do, those that have waited longest first. */
    public CompletableFuture<List<String>> due() {
        return database.read(session -> Sql.query(
                session,
                "select recipient from sms_queue where due_at <= ? order by due_at limit " + MOST_DUE_AT_ONCE,
                row -> row.getString(1),
                clock.millis()));
    }

    private CompletableFuture<Boolean> changeEach(Collection<String> identities, Consumer<RecipientQueue> change) {
        return change(transaction -> {
            identities.forEach(recipient -> transaction.update(recipient, change));
            return true;
        });
    }

    private <T> CompletableFuture<T> change(Function<QueueTransaction, T> work) {
        return database.transact(session -> {
                    QueueTransaction transaction = begin(session);
                    return Map.entry(transaction, work.apply(transaction));
                })
                .thenApply(done -> {
                    done.getKey().touched.forEach(this::onCommitted);
                    return done.getValue();
                });
    }

    private void onCommitted(String recipient, Optional<Long> dueAt) {
        if (dueAt.isEmpty()) {
            recipients.remove(recipient);
            return;
        }
        recipients.add(recipient);
        if (dueAt.get() <= clock.millis()) {
            onDue.accept(recipient);
        }
    }

    private QueueTransaction begin(StatelessSession session) {
        return new QueueTransaction(session, database.bus(), policy, this::nextArrival, clock.millis());
    }

    /** Microseconds, but never the same twice, so that a burst keeps its order. */
    private long nextArrival() {
        return lastArrival.updateAndGet(last -> Math.max(last + 1, clock.millis() * 1000));
    }

    private void onNotice(String notice) {
        if (notice.startsWith("+")) {
            recipients.add(notice.substring(1));
        } else {
            recipients.remove(notice.substring(1));
        }
    }

    private void reload() {
        var unused = database.transact(Queues::allRecipients).thenAccept(stored -> {
            recipients.addAll(stored);
            recipients.retainAll(stored);
        });
    }

    private static Set<String> allRecipients(StatelessSession session) {
        return Set.copyOf(Sql.query(session, "select recipient from sms_queue", row -> row.getString(1)));
    }
}

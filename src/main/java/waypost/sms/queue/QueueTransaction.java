package waypost.sms.queue;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.hibernate.StatelessSession;
import waypost.storage.ChangeBus;
import waypost.storage.Sql;

/** Changes queues within one database transaction. The lock on a queue's row makes the nodes take turns. */
final class QueueTransaction {
    /** Tells the other nodes of a queue that has begun, as {@code +RECIPIENT}, or ended, as {@code -RECIPIENT}. */
    static final String TOPIC = "sms";

    private static final long REPEAT_WINDOW_MILLIS = 10 * 60_000;

    /** For each queue that was touched, when it is next due; empty if it is gone. */
    final Map<String, Optional<Long>> touched = new HashMap<>();

    final long now;

    private final StatelessSession session;
    private final ChangeBus bus;
    private final QueuePolicy policy;
    private final LongSupplier arrivals;

    QueueTransaction(StatelessSession session, ChangeBus bus, QueuePolicy policy, LongSupplier arrivals, long now) {
        this.session = session;
        this.bus = bus;
        this.policy = policy;
        this.arrivals = arrivals;
        this.now = now;
    }

    /** Locks a queue, which may be empty, and stores what the change makes of it and the status reports that follow. */
    <T> T compute(String recipient, Function<RecipientQueue, T> change) {
        Optional<QueueRow> stored = session.createNativeQuery(
                        "select * from sms_queue where recipient = :recipient for update", QueueRow.class)
                .setParameter("recipient", recipient)
                .uniqueResultOptional();
        RecipientQueue queue = new RecipientQueue(
                stored.orElseGet(() -> newQueue(recipient)),
                stored.isEmpty() ? List.of() : waitingFor(recipient),
                policy,
                now);
        T result = change.apply(queue);
        queue.schedule();
        queue.changed.forEach(session::update);
        save(queue, stored.isPresent());
        queue.changed.stream()
                .filter(message -> !MessageState.WAITING.name().equals(message.state))
                .filter(message -> !message.sender.isEmpty() && message.submit().wantsReport())
                .forEach(this::report);
        return result;
    }

    void update(String recipient, Consumer<RecipientQueue> change) {
        compute(recipient, queue -> {
            change.accept(queue);
            return true;
        });
    }

    /** Returns false, and adds none, if they do not all fit. */
    boolean add(String recipient, List<MessageRow> messages) {
        return compute(recipient, queue -> {
            boolean fits = queue.hasRoomFor(messages.size());
            for (MessageRow message : fits ? messages : List.<MessageRow>of()) {
                queue.add(message);
                session.insert(message);
            }
            return fits;
        });
    }

    Optional<MessageRow> find(String id) {
        return Optional.ofNullable(session.get(MessageRow.class, id));
    }

    /** The delivery that is under way to a recipient. */
    Optional<DeliveryId> deliveryTo(String recipient) {
        return Optional.ofNullable(session.get(QueueRow.class, recipient)).flatMap(row -> DeliveryId.of(row.callId));
    }

    long countWaitingFrom(String sender) {
        return Sql.query(
                        session,
                        "select count(*) from sms_message where sender = ? and state = 'WAITING'",
                        row -> row.getLong(1),
                        sender)
                .get(0);
    }

    /** The same message with the same TP-MR, handed in a short while ago (TS 23.040 9.2.3.25). */
    Optional<MessageRow> originalOf(MessageRow repeat) {
        return session
                .createNativeQuery(
                        "select * from sms_message where sender = :sender and recipient = :recipient and created_at > :since",
                        MessageRow.class)
                .setParameter("sender", repeat.sender)
                .setParameter("recipient", repeat.recipient)
                .setParameter("since", now - REPEAT_WINDOW_MILLIS)
                .list()
                .stream()
                .filter(earlier -> Arrays.equals(earlier.submit, repeat.submit))
                .findFirst();
    }

    private List<MessageRow> waitingFor(String recipient) {
        return session.createNativeQuery(
                        "select * from sms_message where recipient = :recipient and state = 'WAITING' order by arrival",
                        MessageRow.class)
                .setParameter("recipient", recipient)
                .list();
    }

    private static QueueRow newQueue(String recipient) {
        QueueRow row = new QueueRow();
        row.recipient = recipient;
        row.reference = ThreadLocalRandom.current().nextInt(256);
        return row;
    }

    private void save(RecipientQueue queue, boolean wasStored) {
        boolean isNeeded = !queue.waiting.isEmpty();
        if (isNeeded && wasStored) {
            session.update(queue.row);
        } else if (isNeeded) {
            session.insert(queue.row);
        } else if (wasStored) {
            session.delete(queue.row);
        }
        if (isNeeded != wasStored) {
            bus.publish(session, TOPIC, (isNeeded ? "+" : "-") + queue.row.recipient);
        }
        touched.put(queue.row.recipient, isNeeded ? Optional.of(queue.row.dueAt) : Optional.empty());
    }

    private void report(MessageRow message) {
        MessageRow report = message.report(
                MessageState.valueOf(message.state).status(),
                arrivals.getAsLong(),
                now,
                now + policy.validity().toMillis());
        if (!add(report.recipient, List.of(report))) {
            message.reason += " No status report is sent, since the sender's own queue is full.";
            session.update(message);
        }
    }
}

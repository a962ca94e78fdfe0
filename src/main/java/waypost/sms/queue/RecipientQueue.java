package waypost.sms.queue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The rules of one recipient's queue. One delivery is under way at a time, which keeps the order. It works on rows in
 * memory; a {@link QueueTransaction} reads and writes them.
 */
final class RecipientQueue {
    /** After a first refusal the message keeps its place, since most such failures pass. */
    private static final Duration SECOND_TRY = Duration.ofSeconds(2);
    /** What is left of the wait for an RP-ACK, once the phone or this node has started afresh. */
    private static final Duration LAST_CHANCE = Duration.ofSeconds(5);
    /** How long a softphone waits for the next part of a long message. */
    private static final Duration JOIN_TIMEOUT = Duration.ofMinutes(5);

    final QueueRow row;
    final List<MessageRow> waiting;
    final Set<MessageRow> changed = new LinkedHashSet<>();

    private final QueuePolicy policy;
    private final long now;

    /** @param waiting in order of arrival */
    RecipientQueue(QueueRow row, List<MessageRow> waiting, QueuePolicy policy, long now) {
        this.row = row;
        this.waiting = new ArrayList<>(waiting);
        this.policy = policy;
        this.now = now;
    }

    boolean hasRoomFor(int parts) {
        return waiting.size() + parts <= policy.mostForRecipient();
    }

    /** A new message is a reason to look for an absent phone again. */
    void add(MessageRow message) {
        waiting.add(message);
        if (row.isMemoryFull) {
            message.reason = "It waits until the phone has room.";
        } else if (row.absences > 0) {
            row.heldUntil = 0;
        }
    }

    /** Expires what has run out, and starts the next delivery if one is due. */
    Optional<Delivery> next(boolean isRegistered, boolean takesSms, String node) {
        if (row.isSending()) {
            if (now < row.dueAt) {
                return Optional.empty();
            }
            end(new Outcome(Outcome.Kind.UNACKNOWLEDGED, "The phone did not acknowledge it in time."));
        }
        those(message -> message.expiresAt <= now)
                .forEach(message -> finish(message, MessageState.EXPIRED, "It expired. Until then: " + message.reason));
        if (now < row.heldUntil) {
            return Optional.empty();
        }
        if (!isRegistered) {
            holdForAbsence(row.recipient + " is not registered.");
            return Optional.empty();
        }
        for (MessageRow message : waiting) {
            if (message.notBefore > now) {
                continue;
            }
            if (takesSms && !row.refusesSms) {
                return Optional.of(Delivery.ofPdu(start(List.of(message), node), message));
            }
            LongMessage whole = new LongMessage(message, waiting);
            if (isReadyAsText(message, whole)) {
                return Optional.of(Delivery.ofText(start(whole.parts(), node), message, whole.text()));
            }
        }
        return Optional.empty();
    }

    private boolean isReadyAsText(MessageRow message, LongMessage whole) {
        if (message.isReport() || !message.submit().isReadable()) {
            defer(message, now + QueuePolicy.LONGEST_WAIT.toMillis(), "It is not text, so it waits for a handset.");
            return false;
        }
        long giveUpAt = whole.lastArrivedAt() + JOIN_TIMEOUT.toMillis();
        if (whole.missing() > 0 && now < giveUpAt) {
            whole.parts().forEach(part -> defer(part, giveUpAt, "It waits for its other parts, to be joined."));
            return false;
        }
        return true;
    }

    private DeliveryId start(List<MessageRow> parts, String node) {
        row.reference = (row.reference + 1) & 0xFF;
        DeliveryId id = new DeliveryId(parts.get(0).id, parts.get(0).attempts + 1, row.reference);
        row.callId = id.callId();
        row.sendingNode = node;
        row.isAlerted = false;
        row.dueAt = now + policy.reportTimeout().toMillis();
        for (MessageRow part : parts) {
            part.attempts++;
            part.deliveryCallId = row.callId;
            explain(part, "It is sent, and not yet acknowledged.");
        }
        return id;
    }

    /** Takes the outcome of a delivery. Of one that was given up on, only an acknowledgement still counts. */
    void settle(DeliveryId id, Outcome outcome) {
        if (row.callId.equals(id.callId())) {
            end(outcome);
        } else if (outcome.kind() == Outcome.Kind.DELIVERED) {
            those(message -> message.id.equals(id.messageId())).stream()
                    .flatMap(first -> those(part -> part.deliveryCallId.equals(first.deliveryCallId)).stream())
                    .toList()
                    .forEach(message -> finish(message, MessageState.DELIVERED, outcome.reason()));
        }
    }

    private void end(Outcome outcome) {
        List<MessageRow> sent = those(message -> message.deliveryCallId.equals(row.callId));
        row.callId = "";
        row.isMemoryFull = outcome.kind() == Outcome.Kind.MEMORY_FULL;
        if (outcome.kind() != Outcome.Kind.ABSENT) {
            row.absences = 0;
        }
        String reason = outcome.reason();
        switch (outcome.kind()) {
            case DELIVERED -> sent.forEach(part -> finish(part, MessageState.DELIVERED, reason));
            case ABSENT -> holdForAbsence(reason);
            case MEMORY_FULL -> hold(QueuePolicy.LONGEST_WAIT.toMillis(), reason);
            case NOT_A_HANDSET -> {
                row.refusesSms = true;
                sent.forEach(part -> explain(part, reason));
            }
            case REFUSED -> sent.forEach(part -> refuse(part, reason, part.refusals == 0));
            case UNACKNOWLEDGED -> {
                if (!row.isAlerted) {
                    sent.forEach(part -> refuse(part, reason, false));
                }
            }
        }
        if (row.isAlerted && outcome.kind() == Outcome.Kind.ABSENT) {
            row.heldUntil = 0;
        }
    }

    private void refuse(MessageRow message, String reason, boolean keepsItsPlace) {
        message.refusals++;
        if (message.refusals >= policy.mostRefusals()) {
            finish(message, MessageState.FAILED, "It was given up at try " + message.refusals + ". " + reason);
        } else if (keepsItsPlace) {
            row.heldUntil = now + Math.min(SECOND_TRY.toMillis(), policy.millisAfter(1));
            explain(message, reason);
        } else {
            defer(message, now + policy.millisAfter(Math.max(1, message.refusals - 1)), reason);
        }
    }

    private void holdForAbsence(String reason) {
        row.absences++;
        hold(policy.millisAfter(row.absences), reason);
    }

    private void hold(long millis, String reason) {
        row.heldUntil = now + millis;
        those(message -> !message.reason.equals(reason)).forEach(message -> explain(message, reason));
    }

    /** The recipient has registered, so all is worth trying again, in order. A full memory stays full. */
    void alert() {
        row.refusesSms = false;
        row.absences = 0;
        if (!row.isMemoryFull) {
            row.heldUntil = 0;
        }
        those(message -> message.notBefore > now).forEach(message -> defer(message, 0, message.reason));
        doubtDelivery();
    }

    void memoryAvailable() {
        row.isMemoryFull = false;
        alert();
    }

    /** The answer to a delivery that is under way may have been lost, through no fault of the message. */
    void doubtDelivery() {
        if (row.isSending()) {
            row.isAlerted = true;
            row.dueAt = Math.min(row.dueAt, now + LAST_CHANCE.toMillis());
        }
    }

    /** Returns whether there was any. */
    boolean cancel(Predicate<MessageRow> which, String reason) {
        List<MessageRow> found = those(which);
        found.forEach(message -> finish(message, MessageState.CANCELLED, reason));
        return !found.isEmpty();
    }

    /** Sets when the queue is next looked at. */
    void schedule() {
        if (waiting.stream().noneMatch(message -> message.deliveryCallId.equals(row.callId))) {
            row.callId = "";
        }
        if (!row.isSending()) {
            row.dueAt = waiting.stream()
                    .mapToLong(message -> Math.min(message.expiresAt, Math.max(row.heldUntil, message.notBefore)))
                    .min()
                    .orElse(0);
        }
    }

    private List<MessageRow> those(Predicate<MessageRow> wanted) {
        return waiting.stream().filter(wanted).toList();
    }

    private void defer(MessageRow message, long until, String reason) {
        message.notBefore = until;
        explain(message, reason);
    }

    private void finish(MessageRow message, MessageState state, String reason) {
        waiting.remove(message);
        message.state = state.name();
        explain(message, reason);
    }

    private void explain(MessageRow message, String reason) {
        message.reason = reason;
        message.changedAt = now;
        changed.add(message);
    }
}

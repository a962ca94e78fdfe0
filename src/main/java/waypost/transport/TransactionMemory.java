package waypost.transport;

import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import waypost.net.MemoryBudget;
import waypost.sip.Methods;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;

/**
 * Bounds the heap that transactions hold. A message is charged to its source for as long as a transaction may keep it,
 * or its response. Large messages have a budget of their own, so a flood of them costs no usual one its place.
 */
final class TransactionMemory {
    /** Twice the footprint of a handset's INVITE. */
    private static final int LARGE = 32 << 10;

    /** A usual request is let go once it is answered; its transaction and the bytes of its response stay. */
    private static final int TRANSACTION = 1 << 10;

    private static final int LET_GO = 12 << 10;

    /** 64 times T1 (RFC 3261 17). */
    private static final long KEPT_NANOS = TimeUnit.SECONDS.toNanos(32);

    private static final long PERIOD_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** An INVITE may ring for so many times as long, and a steady flow of them then holds that much more. */
    private static final int RINGING = 7;

    private record Period(long start, Map<InetAddress, Long> usual, Map<InetAddress, Long> large) {}

    private final MemoryBudget<InetAddress> usual;
    private final MemoryBudget<InetAddress> large;
    private final Deque<Period> periods = new ArrayDeque<>();

    /** @param capacity of each of the two budgets */
    TransactionMemory(long capacity) {
        usual = new MemoryBudget<>(capacity);
        large = new MemoryBudget<>(capacity);
    }

    /** Usual messages of work under way are refused last, and only to a source that is a cause of the shortage. */
    boolean hasRoomFor(SipMessage<?> message, int footprint, InetAddress source, long now) {
        while (!periods.isEmpty() && now - periods.element().start() > KEPT_NANOS + PERIOD_NANOS) {
            Period over = periods.remove();
            over.usual().forEach(usual::release);
            over.large().forEach(large::release);
        }
        if (footprint >= LARGE) {
            return large.hasRoomFor(source);
        }
        if (Admission.isNewWork(message)) {
            return usual.hasRoomFor(source);
        }
        return !opensTransaction(message) || !usual.isOverdrawn() || !usual.holdsMuch(source);
    }

    void charge(SipMessage<?> message, int footprint, InetAddress source, long now) {
        if (periods.isEmpty() || now - periods.getLast().start() >= PERIOD_NANOS) {
            periods.add(new Period(now, new HashMap<>(), new HashMap<>()));
        }
        if (footprint >= LARGE) {
            long bytes = (long) footprint * (message.is(Methods.INVITE) ? RINGING : 1);
            large.charge(source, bytes);
            periods.getLast().large().merge(source, bytes, Long::sum);
        } else if (opensTransaction(message)) {
            long bytes = Math.max(message.size() + TRANSACTION, footprint - LET_GO);
            usual.charge(source, bytes);
            periods.getLast().usual().merge(source, bytes, Long::sum);
        }
    }

    static boolean opensTransaction(SipMessage<?> message) {
        return message instanceof SipRequest && !message.is(Methods.ACK);
    }
}

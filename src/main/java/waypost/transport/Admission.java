package waypost.transport;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import waypost.net.Flow;
import waypost.net.MemoryBudget;
import waypost.sip.CSeq;
import waypost.sip.Footprint;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;

/**
 * Orders what the sockets read. Work under way goes first. New requests take turns by source address, so that a flood
 * delays only its sender. A burst may queue; once the queue has stood for longer than a burst lasts, whatever has waited
 * too long is shed. Reading is far cheaper than handling, so the backlog stands here, where its delay can be measured,
 * and not in the kernel.
 */
public final class Admission {
    private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    /** With this much waiting, new requests are shed at once. With twice as much, anything is dropped. */
    private static final long MOST_WAITING_BYTES = 32 << 20;

    private static final int MOST_REMEMBERED = 20_000;

    /** What admitted and refused messages are given to. */
    public interface Handler {
        void handle(SipMessage<?> message, Flow flow);

        void shed(SipRequest request, Flow flow);

        /** A request, in a dialog or not, whose source has used up its share of the memory for transactions. */
        default void shedForMemory(SipRequest request, Flow flow) {
            shed(request, flow);
        }
    }

    private record Waiting(SipMessage<?> message, Flow flow, long since, int footprint) {
        Identity identity() {
            return new Identity(flow, message.topVia().branch(), message.callId(), message.cseq());
        }

        InetAddress source() {
            return flow.remote().getAddress();
        }
    }

    /** What a request shares with its retransmissions. */
    private record Identity(Flow flow, String branch, String callId, CSeq cseq) {
        Digest digest() {
            return new Digest(flow, branch.hashCode(), callId.hashCode(), cseq.hashCode());
        }
    }

    /** An identity in a size that its sender cannot choose. */
    private record Digest(Flow flow, int branch, int callId, int cseq) {}

    private final Executor thread;
    private final LongSupplier nanos;
    private final long patienceNanos;
    private final long burstNanos;
    private final Handler handler;
    private final Deque<Waiting> underWay = new ArrayDeque<>();
    private final Map<InetAddress, Deque<Waiting>> newWork = new LinkedHashMap<>();
    private final Set<Identity> queued = new HashSet<>();
    private final Set<Digest> latelyShed = new LinkedHashSet<>();
    private final TransactionMemory memory;
    private long waitingBytes;
    private long backlogSince;
    private long lastDelayNanos;
    private boolean draining;

    public Admission(Executor thread, LongSupplier nanos, Duration patience, Duration burst, Handler handler) {
        this(thread, nanos, patience, burst, handler, new TransactionMemory(MemoryBudget.partOfHeap(5)));
    }

    Admission(
            Executor thread,
            LongSupplier nanos,
            Duration patience,
            Duration burst,
            Handler handler,
            TransactionMemory memory) {
        this.memory = memory;
        this.thread = thread;
        this.nanos = nanos;
        this.patienceNanos = patience.toNanos();
        this.burstNanos = burst.toNanos();
        this.handler = handler;
    }

    public static boolean isNewWork(SipMessage<?> message) {
        return message instanceof SipRequest request
                && !request.isInDialog()
                && !request.is(Methods.ACK)
                && !request.is(Methods.CANCEL);
    }

    public void offer(SipMessage<?> message, Flow flow) {
        Waiting waiting = new Waiting(message, flow, nanos.getAsLong(), Footprint.of(message));
        if (waitingBytes > 2 * MOST_WAITING_BYTES) {
            // As when a kernel buffer is full: the sender retransmits.
            return;
        }
        if (!memory.hasRoomFor(message, waiting.footprint(), waiting.source(), waiting.since())
                && !queued.contains(waiting.identity())) {
            if (message instanceof SipRequest request && TransactionMemory.opensTransaction(request)) {
                rememberShed(waiting);
                handler.shedForMemory(request, flow);
            }
            return;
        }
        // A CANCEL stays behind the INVITE that it cancels.
        if (isNewWork(message) || (message instanceof SipRequest && message.is(Methods.CANCEL))) {
            queueAsNew(waiting);
        } else {
            waitingBytes += waiting.footprint();
            underWay.add(waiting);
        }
        scheduleDrain();
    }

    /** Copies of a request share its fate: one admitted after another was shed would ring a phone for nobody. */
    private void queueAsNew(Waiting waiting) {
        if (!queued.add(waiting.identity())) {
            return;
        }
        waitingBytes += waiting.footprint();
        if ((waitingBytes > MOST_WAITING_BYTES && isNewWork(waiting.message()))
                || latelyShed.contains(waiting.identity().digest())) {
            shed(waiting);
            return;
        }
        backlogSince = newWork.isEmpty() ? waiting.since() : backlogSince;
        newWork.computeIfAbsent(waiting.source(), source -> new ArrayDeque<>(4)).add(waiting);
    }

    /** How long the latest new request waited. */
    public Duration delay() {
        return Duration.ofNanos(lastDelayNanos);
    }

    private void scheduleDrain() {
        if (!draining && !(underWay.isEmpty() && newWork.isEmpty())) {
            draining = true;
            thread.execute(this::drain);
        }
    }

    /** Works for one slice, then lets the sockets be read again. Each slice looks at new work at least once. */
    private void drain() {
        try {
            long end = nanos.getAsLong() + SLICE_NANOS;
            while (!underWay.isEmpty() && nanos.getAsLong() < end) {
                handle(underWay.remove());
            }
            do {
                serveNextSource();
            } while (!newWork.isEmpty() && nanos.getAsLong() < end);
        } finally {
            draining = false;
            scheduleDrain();
        }
    }

    private void serveNextSource() {
        if (newWork.isEmpty()) {
            return;
        }
        InetAddress source = newWork.keySet().iterator().next();
        Deque<Waiting> queue = Objects.requireNonNull(newWork.remove(source));
        try {
            long now = nanos.getAsLong();
            while (now - backlogSince > burstNanos && !queue.isEmpty() && isLate(queue.element(), now)) {
                shed(queue.remove());
            }
            if (!queue.isEmpty() && underWay.isEmpty()) {
                lastDelayNanos = now - queue.element().since();
                queued.remove(queue.element().identity());
                handle(queue.remove());
            }
        } finally {
            if (!queue.isEmpty()) {
                newWork.put(source, queue);
            }
        }
    }

    /** Shedding the answer to a challenge wastes the challenge, so it may wait as long as a burst. */
    private boolean isLate(Waiting waiting, long now) {
        long waited = now - waiting.since();
        return waited > patienceNanos && (waited > burstNanos || !answersChallenge(waiting.message()));
    }

    private static boolean answersChallenge(SipMessage<?> message) {
        String credentials = message.header(HeaderNames.AUTHORIZATION);
        return credentials != null && !credentials.contains("response=\"\"");
    }

    private void shed(Waiting late) {
        queued.remove(late.identity());
        if (late.message() instanceof SipRequest request && isNewWork(request)) {
            waitingBytes -= late.footprint();
            rememberShed(late);
            handler.shed(request, late.flow());
        } else {
            handle(late);
        }
    }

    private void rememberShed(Waiting refused) {
        if (latelyShed.add(refused.identity().digest()) && latelyShed.size() > MOST_REMEMBERED) {
            latelyShed.remove(latelyShed.iterator().next());
        }
    }

    private void handle(Waiting next) {
        waitingBytes -= next.footprint();
        memory.charge(next.message(), next.footprint(), next.source(), nanos.getAsLong());
        SliceWatch.handles(next.message(), next.flow());
        handler.handle(next.message(), next.flow());
    }
}

package waypost.diameter.peer;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import waypost.diameter.DiameterFault;
import waypost.diameter.DiameterMessage;
import waypost.net.Scheduler;

/** The requests of one connection that wait for their answer, or for their turn to be written. */
final class Requests {
    private static final int MOST_OUTSTANDING = 512;
    private static final int MOST_QUEUED = 10_000;

    /** How many time-outs a request may wait for its turn. */
    private static final int QUEUE_PATIENCE = 3;

    /** Long enough for a serial peer to have read an answer of ours before a request follows. */
    private static final Duration PAUSE = Duration.ofMillis(20);

    private final LocalNode local;
    private final Consumer<byte[]> writer;
    private final Runnable onTimeout;
    private final Map<Integer, Pending> outstanding = new LinkedHashMap<>();
    private final Set<Pending> queued = new LinkedHashSet<>();
    private int window = MOST_OUTSTANDING;
    private int pauses;

    /** Follows one request, until it is answered or has failed. */
    interface Listener {
        default void onWritten(byte[] bytes) {}

        void onAnswer(DiameterMessage answer, byte[] bytes);

        /** The reason is the end of a sentence that begins with the peer's name. */
        void onFailure(String why);
    }

    private static final class Pending {
        final DiameterMessage request;
        final Listener listener;
        Scheduler.Timeout timer = () -> {};

        Pending(DiameterMessage request, Listener listener) {
            this.request = request;
            this.listener = listener;
        }
    }

    Requests(LocalNode local, Consumer<byte[]> writer, Runnable onTimeout) {
        this.local = local;
        this.writer = writer;
        this.onTimeout = onTimeout;
    }

    void sendOneAtATime() {
        window = 1;
    }

    void send(DiameterMessage request, Listener listener) {
        Pending pending = new Pending(request, listener);
        if (hasRoom() && queued.isEmpty()) {
            write(pending);
        } else if (queued.size() >= MOST_QUEUED) {
            listener.onFailure("has " + MOST_QUEUED + " requests waiting");
        } else {
            queued.add(pending);
            pending.timer = local.scheduler.after(local.timeout.multipliedBy(QUEUE_PATIENCE), () -> {
                queued.remove(pending);
                listener.onFailure("is too far behind with earlier requests");
            });
        }
    }

    /** An answer that nobody waits for is dropped (RFC 6733 6.2.1). */
    void onAnswer(DiameterMessage answer, byte[] bytes) {
        Pending pending = take(answer);
        if (pending != null) {
            pending.listener.onAnswer(answer, bytes);
        }
    }

    void onMalformedAnswer(DiameterMessage head, DiameterFault fault) {
        Pending pending = take(head);
        if (pending != null) {
            pending.listener.onFailure(malformed(fault));
        }
    }

    static String malformed(DiameterFault fault) {
        return "sent an answer that cannot be used (" + fault.sentence().replaceFirst("\\.$", "") + ")";
    }

    void onAnswerWritten() {
        if (window == 1) {
            pauses++;
            local.scheduler.after(PAUSE, () -> {
                pauses--;
                advance();
            });
        }
    }

    void failAll(String why) {
        List<Pending> all = new ArrayList<>(outstanding.values());
        all.addAll(queued);
        outstanding.clear();
        queued.clear();
        for (Pending pending : all) {
            pending.timer.cancel();
            pending.listener.onFailure(why);
        }
    }

    private @Nullable Pending take(DiameterMessage answer) {
        Pending pending = outstanding.get(answer.hopByHop());
        if (pending == null || pending.request.command() != answer.command()) {
            return null;
        }
        outstanding.remove(answer.hopByHop());
        pending.timer.cancel();
        advance();
        return pending;
    }

    private boolean hasRoom() {
        return outstanding.size() < window && pauses == 0;
    }

    private void advance() {
        while (hasRoom() && !queued.isEmpty()) {
            Pending next = queued.iterator().next();
            queued.remove(next);
            next.timer.cancel();
            write(next);
        }
    }

    private void write(Pending pending) {
        byte[] bytes = pending.request.encode();
        outstanding.put(pending.request.hopByHop(), pending);
        pending.timer = local.scheduler.after(local.timeout, () -> {
            outstanding.remove(pending.request.hopByHop());
            onTimeout.run();
            advance();
            pending.listener.onFailure("did not answer within " + seconds(local.timeout));
        });
        writer.accept(bytes);
        pending.listener.onWritten(bytes);
    }

    static String seconds(Duration time) {
        return BigDecimal.valueOf(time.toMillis(), 3).stripTrailingZeros().toPlainString() + " s";
    }
}

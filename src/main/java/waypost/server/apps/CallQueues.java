package waypost.server.apps;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs each call's events in order, and different calls side by side, so that a servlet that blocks holds up only its
 * own call. Threads are made as they are needed, up to a limit; beyond it, calls wait their turn.
 */
public final class CallQueues implements AutoCloseable {
    static final int MOST_WAITING_CALLS = 1_000;
    static final int MOST_EVENTS_OF_A_CALL = 200;

    private static final Logger LOG = LoggerFactory.getLogger(CallQueues.class);

    private final ExecutorService threads;
    private final int mostThreads;
    private final Map<String, Queue<Runnable>> events = new HashMap<>();
    private final Queue<String> waiting = new ArrayDeque<>();
    private final ThreadLocal<@Nullable String> current = new ThreadLocal<>();
    private int running;

    public CallQueues(int mostThreads, ThreadFactory factory) {
        this.mostThreads = mostThreads;
        threads = Executors.newCachedThreadPool(factory);
    }

    /** Whether a message should be taken. The events that end a transaction are few, and need not ask. */
    public synchronized boolean hasRoomFor(String callId) {
        Queue<Runnable> queued = events.get(callId);
        return queued == null ? waiting.size() < MOST_WAITING_CALLS : queued.size() < MOST_EVENTS_OF_A_CALL;
    }

    public synchronized void add(String callId, Runnable event) {
        if (threads.isShutdown()) {
            return;
        }
        boolean isIdle = !events.containsKey(callId);
        events.computeIfAbsent(callId, id -> new ArrayDeque<>(2)).add(event);
        if (isIdle && running < mostThreads) {
            running++;
            threads.execute(() -> work(callId));
        } else if (isIdle) {
            waiting.add(callId);
        }
    }

    /** The call whose event this thread is running. */
    public @Nullable String currentCall() {
        return current.get();
    }

    private void work(String first) {
        for (String callId = first; callId != null; callId = nextCall()) {
            current.set(callId);
            for (Runnable event = nextEvent(callId); event != null; event = nextEvent(callId)) {
                try {
                    event.run();
                } catch (RuntimeException | Error e) {
                    LOG.error("An event of the call {} could not be handled", callId, e);
                }
            }
        }
        current.remove();
    }

    private synchronized @Nullable Runnable nextEvent(String callId) {
        Queue<Runnable> queued = events.get(callId);
        Runnable next = queued == null ? null : queued.poll();
        if (next == null) {
            events.remove(callId);
        }
        return next;
    }

    private synchronized @Nullable String nextCall() {
        String next = waiting.poll();
        if (next == null) {
            running--;
        }
        return next;
    }

    @Override
    public synchronized void close() {
        threads.shutdown();
    }
}

package waypost.server.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CallQueuesTest {
    private final CallQueues calls = new CallQueues(2, Thread::new);
    private final Semaphore gate = new Semaphore(0);
    private final List<String> done = new CopyOnWriteArrayList<>();

    @AfterEach
    void release() {
        gate.release(2);
        calls.close();
    }

    @Test
    void aBlockedCallHoldsUpItsOwnEventsAlone() {
        calls.add("a", gate::acquireUninterruptibly);
        calls.add("a", () -> done.add(calls.currentCall() + 1));
        calls.add("a", () -> done.add(calls.currentCall() + 2));
        calls.add("b", () -> done.add("b"));

        await().until(() -> !done.isEmpty());
        gate.release();

        await().untilAsserted(() -> assertThat(done).containsExactly("b", "a1", "a2"));
    }

    @Test
    void whenEveryThreadIsBlockedABoundedNumberWait() {
        calls.add("a", gate::acquireUninterruptibly);
        calls.add("b", gate::acquireUninterruptibly);
        await().until(() -> gate.getQueueLength() == 2);
        for (int i = 0; calls.hasRoomFor("call " + i); i++) {
            calls.add("call " + i, () -> done.add("call"));
        }
        while (calls.hasRoomFor("a")) {
            calls.add("a", () -> done.add("event"));
        }
        assertThat(done).isEmpty();

        gate.release(2);

        await().until(() -> done.size() == CallQueues.MOST_WAITING_CALLS + CallQueues.MOST_EVENTS_OF_A_CALL);
        assertThat(calls.hasRoomFor("another")).isTrue();
    }
}

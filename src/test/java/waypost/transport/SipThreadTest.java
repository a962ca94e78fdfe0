package waypost.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import waypost.net.Flow;
import waypost.sip.MalformedMessageException;
import waypost.sip.SipMessage;

class SipThreadTest {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private final SipThread thread = new SipThread();
    private final List<String> ran = new CopyOnWriteArrayList<>();

    @AfterEach
    void stop() {
        thread.close();
    }

    @Test
    void tasksWaitForTheStartAndKeepTheirOrder() {
        thread.execute(() -> ran.add("early"));
        thread.loop().submit(() -> ran.add("loop")).syncUninterruptibly();

        thread.start();

        assertThat(thread.call(() -> ran.add("late"))).succeedsWithin(PATIENCE);
        assertThat(ran).containsExactly("loop", "early", "late");
    }

    @Test
    void timersFireInOrderNeverEarlyAndNotOnceCancelled() {
        CompletableFuture<Long> firedAt = new CompletableFuture<>();
        long start = System.nanoTime();
        thread.execute(() -> {
            thread.after(Duration.ofMillis(10), () -> ran.add("first"));
            thread.after(Duration.ofMillis(10), () -> ran.add("cancelled")).cancel();
            thread.after(Duration.ofMillis(10), () -> ran.add("second"));
            thread.after(Duration.ofMillis(90), () -> firedAt.complete(System.nanoTime()));
        });

        thread.start();

        assertThat(firedAt).succeedsWithin(PATIENCE);
        assertThat(Duration.ofNanos(firedAt.join() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(90));
        assertThat(ran).containsExactly("first", "second");
    }

    @Test
    void socketsAreReadBetweenTheSlicesOfLongWork() throws IOException {
        AtomicInteger slices = new AtomicInteger();
        CompletableFuture<Integer> slicesBeforeRead = new CompletableFuture<>();
        InetSocketAddress address = freeAddress();
        DatagramPort port = new DatagramPort(thread, address, 1000, new Receiver() {
            @Override
            public void onMessage(SipMessage<?> message, Flow flow) {
                slicesBeforeRead.completeExceptionally(new AssertionError("Nobody sent " + message));
            }

            @Override
            public void onMalformed(MalformedMessageException fault, Flow flow) {
                slicesBeforeRead.complete(slices.get());
            }
        });
        thread.execute(() -> {
            port.serve();
            port.send("not SIP".getBytes(UTF_8), address);
            workUntil(slicesBeforeRead, slices);
        });

        thread.start();

        assertThat(slicesBeforeRead).succeedsWithin(PATIENCE).isIn(1, 2);
    }

    private void workUntil(CompletableFuture<?> end, AtomicInteger slices) {
        if (!end.isDone()) {
            slices.incrementAndGet();
            thread.execute(() -> workUntil(end, slices));
        }
    }

    private static InetSocketAddress freeAddress() throws IOException {
        try (DatagramSocket probe = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return (InetSocketAddress) probe.getLocalSocketAddress();
        }
    }
}

package waypost.transport;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoop;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Scheduler;

/**
 * The one thread that serves SIP. It works in turns: it reads the sockets, and then runs the tasks that were waiting.
 * So long work that goes on by queueing itself again starves no socket. Nothing runs before {@link #start}.
 */
public final class SipThread implements Scheduler, MeterBinder, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SipThread.class);

    private final EventLoopGroup group = new NioEventLoopGroup(1, new DefaultThreadFactory("sip"));
    private final NioEventLoop loop = (NioEventLoop) group.next();
    private final SliceWatch slices = new SliceWatch();
    private final Timers timers = new Timers(loop, this::runLogged);
    private final Queue<Runnable> tasks = new LinkedBlockingQueue<>();
    private final AtomicBoolean isTurnDue = new AtomicBoolean(true);

    public void start() {
        loop.execute(this::takeTurn);
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        askForTurn();
    }

    private void askForTurn() {
        if (!isTurnDue.compareAndSet(false, true)) {
            return;
        }
        try {
            // Netty runs 64 plain tasks before it looks at a socket again, but a scheduled one waits for that look.
            var unused = loop.schedule(this::takeTurn, 0, TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException e) {
            LOG.debug("A task came after the node stopped", e);
        }
    }

    private void takeTurn() {
        for (int waiting = tasks.size(); waiting > 0; waiting--) {
            runLogged(tasks.remove());
        }
        isTurnDue.set(false);
        if (!tasks.isEmpty()) {
            askForTurn();
        }
    }

    private void runLogged(Runnable task) {
        slices.begin();
        try {
            task.run();
        } catch (RuntimeException | Error e) {
            LOG.error("A task failed on the SIP thread", e);
        }
        slices.end(task);
    }

    @Override
    public Timeout after(Duration delay, Runnable task) {
        Timers.Timer timer = timers.create(delay, task);
        if (loop.inEventLoop()) {
            timers.start(timer);
        } else {
            execute(() -> timers.start(timer));
        }
        return timer;
    }

    @Override
    public void bindTo(MeterRegistry meters) {
        slices.bindTo(meters);
        long id = loop.threadProperties().id();
        FunctionCounter.builder(
                        "waypost.sip.thread.cpu",
                        this,
                        thread -> ManagementFactory.getThreadMXBean().getThreadCpuTime(id) / 1e9)
                .description("CPU time of the SIP thread. A node is at its capacity as this nears a second each second")
                .baseUnit("seconds")
                .register(meters);
    }

    SliceWatch slices() {
        return slices;
    }

    NioEventLoop loop() {
        return loop;
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}

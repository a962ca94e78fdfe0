package waypost.transport;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.HashedWheelTimer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Scheduler;

/** The one thread that serves SIP. Tasks given to it before {@link #start} wait until then. */
public final class SipThread implements Scheduler, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SipThread.class);
    private static final int TICK_MILLIS = 20;
    private static final int WHEEL_SLOTS = 2048;
    private static final Timeout NEVER = () -> {};

    private final EventLoopGroup group = new NioEventLoopGroup(1, new DefaultThreadFactory("sip"));
    private final EventLoop loop = group.next();
    private final HashedWheelTimer wheel = new HashedWheelTimer(
            new DefaultThreadFactory("sip-timer", true),
            TICK_MILLIS,
            TimeUnit.MILLISECONDS,
            WHEEL_SLOTS,
            false,
            -1,
            this);
    private final List<Runnable> early = new ArrayList<>();
    private volatile boolean started;
    private volatile boolean closed;

    public synchronized void start() {
        early.forEach(loop::execute);
        early.clear();
        started = true;
    }

    @Override
    public void execute(Runnable task) {
        if (!started && defer(task)) {
            return;
        }
        try {
            loop.execute(task);
        } catch (RejectedExecutionException e) {
            LOG.debug("A task came after the node stopped", e);
        }
    }

    private synchronized boolean defer(Runnable task) {
        return !started && early.add(task);
    }

    @Override
    public Timeout after(Duration delay, Runnable task) {
        if (closed) {
            return NEVER;
        }
        Pending pending = new Pending(task);
        pending.slot = wheel.newTimeout(pending, delay.toNanos(), TimeUnit.NANOSECONDS);
        return pending;
    }

    EventLoop loop() {
        return loop;
    }

    @Override
    public void close() {
        closed = true;
        group.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
        wheel.stop();
    }

    /** The wheel may have queued a task already when it is cancelled, so cancelling also forgets the task. */
    private static final class Pending implements Timeout, io.netty.util.TimerTask {
        private @Nullable Runnable task;
        private io.netty.util.@Nullable Timeout slot;

        Pending(Runnable task) {
            this.task = task;
        }

        @Override
        public void run(io.netty.util.Timeout expired) {
            Runnable due = task;
            task = null;
            if (due != null) {
                due.run();
            }
        }

        @Override
        public void cancel() {
            task = null;
            if (slot != null) {
                slot.cancel();
            }
        }
    }
}

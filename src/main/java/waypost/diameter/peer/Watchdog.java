package waypost.diameter.peer;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import waypost.diameter.Base;
import waypost.diameter.DiameterMessage;
import waypost.net.Scheduler;

/**
 * Finds out whether an open connection still works (RFC 3539 3.4). Departing from that, any request that times out
 * makes the peer suspect, and a new connection is used at once.
 */
final class Watchdog implements Requests.Listener {
    private final LocalNode local;
    private final Connection connection;
    private Scheduler.Timeout timer = () -> {};
    private long lastHeard = System.nanoTime();
    private boolean isRunning;
    private boolean isOverdue;
    private boolean isProbing;
    private volatile boolean isSuspect;

    Watchdog(LocalNode local, Connection connection) {
        this.local = local;
        this.connection = connection;
    }

    void start() {
        isRunning = true;
        checkAfter(local.watchdog);
    }

    void stop() {
        isRunning = false;
        timer.cancel();
    }

    void heard() {
        lastHeard = System.nanoTime();
        isOverdue = false;
        isSuspect = false;
    }

    /** Whether other peers should be preferred, until this one is heard again. */
    boolean isSuspect() {
        return isSuspect;
    }

    void suspect() {
        isSuspect = true;
        probe();
    }

    /** Sends a DWR, unless one is on its way. */
    void probe() {
        if (isRunning && !isProbing) {
            isProbing = true;
            connection.requests.send(local.request(Base.DEVICE_WATCHDOG, List.of()), this);
        }
    }

    @Override
    public void onAnswer(DiameterMessage answer, byte[] bytes) {
        isProbing = false;
    }

    @Override
    public void onFailure(String why) {
        isProbing = false;
    }

    /** With jitter, so that the watchdogs of many connections do not fall into step. */
    private void checkAfter(Duration delay) {
        timer = local.scheduler.after(
                delay.plusMillis(ThreadLocalRandom.current().nextLong(local.watchdog.toMillis() / 15)), this::check);
    }

    private void check() {
        Duration left = local.watchdog.minusNanos(System.nanoTime() - lastHeard);
        if (isOverdue) {
            connection.close("was silent for " + Requests.seconds(local.watchdog.multipliedBy(2)));
        } else if (left.isNegative()) {
            isOverdue = true;
            checkAfter(local.watchdog);
            probe();
        } else {
            checkAfter(left);
        }
    }
}

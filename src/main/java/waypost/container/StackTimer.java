package waypost.container;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.timers.SipTimer;
import java.time.Duration;
import java.util.Properties;
import waypost.net.Scheduler;

/** Runs JAIN-SIP's timers on the SIP thread. A cancelled one lets go of its transaction at once. */
final class StackTimer implements SipTimer {
    private final Scheduler scheduler;

    StackTimer(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    @Override
    public boolean schedule(SIPStackTimerTask task, long delayMillis) {
        task.setSipTimerTask(scheduler.after(Duration.ofMillis(delayMillis), task::runTask));
        return true;
    }

    @Override
    public boolean scheduleWithFixedDelay(SIPStackTimerTask task, long delayMillis, long periodMillis) {
        task.setSipTimerTask(scheduler.after(Duration.ofMillis(delayMillis), () -> {
            task.runTask();
            if (task.getSipTimerTask() != null) {
                scheduleWithFixedDelay(task, periodMillis, periodMillis);
            }
        }));
        return true;
    }

    @Override
    public boolean cancel(SIPStackTimerTask task) {
        if (task.getSipTimerTask() instanceof Scheduler.Timeout timeout) {
            task.cleanUpBeforeCancel();
            task.setSipTimerTask(null);
            timeout.cancel();
            return true;
        }
        return false;
    }

    @Override
    public void start(SipStackImpl stack, Properties configuration) {
        // The SIP thread has its own life cycle.
    }

    @Override
    public void stop() {
        // As above.
    }

    @Override
    public boolean isStarted() {
        return true;
    }
}

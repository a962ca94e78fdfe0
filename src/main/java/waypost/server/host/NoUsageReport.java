package waypost.server.host;

import com.codahale.metrics.Clock;
import com.codahale.metrics.MetricFilter;
import java.lang.reflect.Field;
import java.util.concurrent.TimeUnit;
import org.mobicents.servlet.sip.core.SipApplicationDispatcherImpl;
import org.restcomm.commons.statistics.reporter.RestcommStatsReporter;

/**
 * Takes the place of Restcomm's usage reporter, which calls its makers' server daily even with statistics off, and once
 * more when it is stopped. Its HTTP client is also left off the class path.
 */
public final class NoUsageReport extends RestcommStatsReporter {
    private NoUsageReport() {
        super(MetricFilter.ALL, TimeUnit.SECONDS, TimeUnit.SECONDS, Clock.defaultClock());
    }

    public static void installIn(SipApplicationDispatcherImpl dispatcher) {
        try {
            Field reporter = SipApplicationDispatcherImpl.class.getDeclaredField("statsReporter");
            reporter.setAccessible(true);
            reporter.set(dispatcher, new NoUsageReport());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The container's usage reporter cannot be switched off", e);
        }
    }

    @Override
    public void start(long period, TimeUnit unit) {}

    @Override
    public void stop() {}
}

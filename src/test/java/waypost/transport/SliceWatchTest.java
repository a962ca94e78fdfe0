package waypost.transport;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import waypost.net.Addresses;
import waypost.net.Flow;
import waypost.net.Transport;
import waypost.trace.Script;

class SliceWatchTest {
    private static final long MILLI = 1_000_000;

    private long now;
    private long cpu;
    private final SliceWatch watch = new SliceWatch(() -> now, () -> cpu);

    private void slice(long millis, long cpuMillis) {
        watch.begin();
        SliceWatch.handles(
                Script.invite("slow"),
                new Flow(Transport.UDP, 5060, new InetSocketAddress(Addresses.literal("192.0.2.1"), 5062)));
        now += millis * MILLI;
        cpu += cpuMillis * MILLI;
        watch.end("reading");
    }

    @Test
    void longSlicesAreCountedByCauseAndTheFirstIsLoggedWithItsMessage() {
        MeterRegistry meters = new SimpleMeterRegistry();
        watch.bindTo(meters);
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        ((Logger) LoggerFactory.getLogger(SliceWatch.class)).addAppender(log);

        slice(49, 49);
        slice(1200, 1100);
        slice(60, 60);
        slice(300, 2);

        assertThat(meters.get("waypost.sip.long.slices")
                        .tag("cause", "work")
                        .functionCounter()
                        .count())
                .isEqualTo(2);
        assertThat(meters.get("waypost.sip.long.slices")
                        .tag("cause", "pause")
                        .functionCounter()
                        .count())
                .isOne();
        assertThat(log.list)
                .extracting(ILoggingEvent::getFormattedMessage)
                .singleElement()
                .asString()
                .contains("1200 ms (1100 ms of CPU) by INVITE", "192.0.2.1:5062", "Call-ID slow");
    }
}

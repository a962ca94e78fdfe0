package waypost.app;

import io.micrometer.core.instrument.Gauge;
import waypost.trace.Tally;
import waypost.trace.TraceBuffer;
import waypost.trace.TraceSettings;

/** Wires the trace. */
final class TraceModule implements Module {
    private final Tally tally;
    private final TraceBuffer buffer;

    TraceModule(Basics basics) {
        tally = new Tally(basics.meters());
        long megabytes = basics.settings().get(TraceSettings.MEGABYTES);
        buffer = new TraceBuffer(megabytes << 20, basics.clock(), tally);
        Gauge.builder("waypost.trace.bytes", buffer, TraceBuffer::bytes).register(basics.meters());
        Gauge.builder("waypost.trace.calls", buffer, TraceBuffer::size).register(basics.meters());
    }

    TraceBuffer trace() {
        return buffer;
    }

    Tally tally() {
        return tally;
    }
}

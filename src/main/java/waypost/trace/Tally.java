package waypost.trace;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;

/** Counts how requests ended, for {@code /metrics} and the console's charts. A challenge is not an ending. */
public final class Tally {
    private static final List<String> METHODS =
            List.of("INVITE", "REGISTER", "SUBSCRIBE", "PUBLISH", "MESSAGE", "other");

    private final List<Counter> succeeded;
    private final List<Counter> failed;

    public Tally(MeterRegistry meters) {
        succeeded = counters(meters, "succeeded");
        failed = counters(meters, "failed");
    }

    public long succeeded(String method) {
        return (long) succeeded.get(indexOf(method)).count();
    }

    public long failed(String method) {
        return (long) failed.get(indexOf(method)).count();
    }

    void count(String method, int status) {
        if (status != 401 && status != 407) {
            (status < 300 ? succeeded : failed).get(indexOf(method)).increment();
        }
    }

    private static int indexOf(String method) {
        int index = METHODS.indexOf(method);
        return index < 0 ? METHODS.size() - 1 : index;
    }

    private static List<Counter> counters(MeterRegistry meters, String outcome) {
        return METHODS.stream()
                .map(method -> Counter.builder("waypost.requests")
                        .description("Requests outside a dialog that got a final response other than a challenge")
                        .tags("method", method, "outcome", outcome)
                        .register(meters))
                .toList();
    }
}

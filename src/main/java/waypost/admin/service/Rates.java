package waypost.admin.service;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import waypost.sip.Methods;
import waypost.trace.Tally;

/** How many calls and registrations ended well and badly in each of the last periods. */
public final class Rates {
    public static final Duration PERIOD = Duration.ofSeconds(10);
    public static final int PERIODS = 60;

    private final Tally tally;
    private final Deque<Totals> history = new ArrayDeque<>();

    /** The counts of one period. */
    public record Count(long succeeded, long failed) {
        Count since(Count earlier) {
            return new Count(succeeded - earlier.succeeded, failed - earlier.failed);
        }
    }

    /** Oldest first; the last period is still running. */
    public record Series(long periodSeconds, List<Count> calls, List<Count> registrations) {}

    private record Totals(Count calls, Count registrations) {}

    public Rates(Tally tally) {
        this.tally = tally;
        history.add(now());
    }

    /** Starts the next period. */
    public synchronized void advance() {
        history.add(now());
        if (history.size() > PERIODS) {
            history.remove();
        }
    }

    synchronized Series series() {
        List<Totals> totals = new ArrayList<>(history);
        totals.add(now());
        return new Series(
                PERIOD.toSeconds(), differences(totals, Totals::calls), differences(totals, Totals::registrations));
    }

    long answeredCalls() {
        return tally.succeeded(Methods.INVITE);
    }

    private static List<Count> differences(List<Totals> totals, Function<Totals, Count> part) {
        return IntStream.range(1, totals.size())
                .mapToObj(i -> part.apply(totals.get(i)).since(part.apply(totals.get(i - 1))))
                .toList();
    }

    private Totals now() {
        return new Totals(count(Methods.INVITE), count(Methods.REGISTER));
    }

    private Count count(String method) {
        return new Count(tally.succeeded(method), tally.failed(method));
    }
}

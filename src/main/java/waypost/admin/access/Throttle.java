package waypost.admin.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.BooleanSupplier;
import waypost.admin.http.Problem;

/** Refuses a source that has failed too often within a minute, whatever it sends next. */
public final class Throttle {
    private static final Duration WINDOW = Duration.ofMinutes(1);
    private static final int MOST_SOURCES = 10_000;

    private final Cache<String, Failures> failures =
            Caffeine.newBuilder().maximumSize(MOST_SOURCES).build();
    private final int allowed;
    private final InstantSource clock;

    private record Failures(int count, Instant until) {}

    public Throttle(int allowed, InstantSource clock) {
        this.allowed = allowed;
        this.clock = clock;
    }

    /** Runs a check of credentials, unless the source is throttled. Checks run one at a time, so none slips through. */
    public synchronized boolean attempt(String source, BooleanSupplier check) {
        Instant now = clock.instant();
        Failures known = failures.getIfPresent(source);
        if (known == null || !now.isBefore(known.until)) {
            known = new Failures(0, now.plus(WINDOW));
        }
        if (known.count >= allowed) {
            long seconds = Duration.between(now, known.until).toSeconds() + 1;
            throw new Problem(429, "Too many failed attempts. Try again in " + seconds + " s.")
                    .withHeader("Retry-After", Long.toString(seconds));
        }
        boolean passed = check.getAsBoolean();
        if (!passed) {
            failures.put(source, new Failures(known.count + 1, known.until));
        }
        return passed;
    }
}

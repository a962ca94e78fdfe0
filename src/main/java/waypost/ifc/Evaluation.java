package waypost.ifc;

import java.lang.management.ManagementFactory;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;
import waypost.sip.SipRequest;
import waypost.sip.SipText;

/**
 * What has been found out about one request, and what that has cost. RE2 takes time in proportion to the text times
 * the pattern, which for a long header is still seconds. Matching only a part of the text would let a sender slip past
 * a criterion, so a request that takes too long is refused.
 */
public final class Evaluation {
    /** Characters times instructions. No request is refused within this, however slow the machine. */
    private static final long FREE_STEPS = 400_000;

    private static final long MOST_CPU_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final long STEPS_BETWEEN_READINGS = 50_000;

    /** RE2's own work for each character, in instructions. */
    private static final int OVERHEAD = 16;

    private final IdentityHashMap<Condition, Boolean> outcomes = new IdentityHashMap<>(4);
    private @Nullable List<String> sdpLines;
    private long steps;
    private long nextReading = FREE_STEPS;
    private long firstReading = -1;

    /** A criterion is asked both whether it matches and why, and each of its conditions is tested once. */
    boolean holds(Condition condition, Situation situation) {
        return outcomes.computeIfAbsent(condition, each -> each.holds(situation));
    }

    List<String> sdpLines(SipRequest request) {
        if (sdpLines == null) {
            sdpLines = request.bodyText()
                    .lines()
                    .filter(line -> line.startsWith("=", 1))
                    .toList();
        }
        return sdpLines;
    }

    boolean finds(Expression pattern, String text) {
        spend(OVERHEAD + text.length(), pattern);
        return pattern.isLiteral() ? pattern.isFoundIn(text) : pattern.isFoundIn(metered(pattern, text));
    }

    boolean matchesWhole(Expression pattern, String text) {
        spend(OVERHEAD, pattern);
        return pattern.isLiteral() ? pattern.matchesWhole(text) : pattern.matchesWhole(metered(pattern, text));
    }

    private CharSequence metered(Expression pattern, String text) {
        int stepsPerCharacter = pattern.instructions() + OVERHEAD;
        return new CharSequence() {
            @Override
            public char charAt(int index) {
                spend(stepsPerCharacter, pattern);
                return text.charAt(index);
            }

            @Override
            public int length() {
                return text.length();
            }

            @Override
            public CharSequence subSequence(int start, int end) {
                return text.subSequence(start, end);
            }

            @Override
            public String toString() {
                return text;
            }
        };
    }

    private void spend(int more, Expression pattern) {
        steps += more;
        if (steps < nextReading) {
            return;
        }
        nextReading = steps + STEPS_BETWEEN_READINGS;
        long now = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        firstReading = firstReading < 0 ? now : firstReading;
        if (now - firstReading > MOST_CPU_NANOS) {
            throw new Refusal(
                    513,
                    "too-long-for-criteria",
                    "The request is too long for its filter criteria: matching was stopped at the pattern "
                            + SipText.excerpt(pattern.text()) + ". Shorten the request, or make the patterns simpler.");
        }
    }
}

package waypost.mmtel.simservs;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An active rule. It applies when all of its conditions hold.
 *
 * @param otherConditions those on identity and time
 * @param forwardTo null in a barring rule, and in a diversion rule that keeps later ones from applying
 * @param allows whether a barring rule lets the call through
 */
public record Rule(
        String id,
        Set<Fact> facts,
        Set<String> media,
        List<Predicate<Circumstances>> otherConditions,
        @Nullable ForwardTo forwardTo,
        boolean allows) {

    boolean appliesIn(Circumstances call) {
        return call.facts().containsAll(facts)
                && call.media().containsAll(media)
                && otherConditions.stream().allMatch(condition -> condition.test(call));
    }

    /** Whether it is for all voice calls in which its facts hold, as the rules of a handset's menu are. */
    boolean isPlain() {
        return otherConditions.isEmpty() && media.stream().allMatch("audio"::equals);
    }
}

package waypost.mmtel.simservs;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a user's document asks for. Rules that are deactivated, or whose service is, are left out.
 *
 * @param restrictsIdentity whether the user's calls withhold their identity unless they ask otherwise
 * @param presentsCallers whether the user is told who calls
 */
public record Simservs(
        List<Rule> diversion,
        Duration noReplyTimer,
        List<Rule> incomingBarring,
        List<Rule> outgoingBarring,
        boolean restrictsIdentity,
        boolean presentsCallers,
        Waiting waiting) {
    public static final Duration DEFAULT_NO_REPLY_TIMER = Duration.ofSeconds(20);

    /** The services of a user with no document. */
    public static final Simservs NONE =
            new Simservs(List.of(), DEFAULT_NO_REPLY_TIMER, List.of(), List.of(), false, true, Waiting.LEFT_TO_PHONE);

    /** What becomes of a second call (TS 24.615). */
    public enum Waiting {
        LEFT_TO_PHONE,
        ON,
        OFF
    }

    public boolean actsOnOutgoingCalls() {
        return restrictsIdentity || !outgoingBarring.isEmpty();
    }

    /** Leaves aside call waiting, which acts only while the user is in a call. */
    public boolean actsOnIncomingCalls() {
        return !diversion.isEmpty() || !incomingBarring.isEmpty() || !presentsCallers;
    }

    /** The first rule that applies decides (TS 24.604 4.9.1.2). Empty unless it forwards. */
    public Optional<Rule> diversionIn(Circumstances call) {
        return diversion.stream()
                .filter(rule -> rule.appliesIn(call))
                .findFirst()
                .filter(rule -> rule.forwardTo() != null);
    }

    /** The rule that decides: one that allows beats any that bars (TS 24.611 4.9.1). */
    public Optional<Rule> barringIn(Service barring, Circumstances call) {
        return rulesOf(barring).stream()
                .filter(rule -> rule.appliesIn(call))
                .min(Comparator.comparing((Rule rule) -> !rule.allows())
                        .thenComparing(rule -> !rule.facts().contains(Fact.ANONYMOUS)));
    }

    /** The active rule that stands for a standard one, under whatever id. */
    public Optional<Rule> find(StandardRule standard) {
        return rulesOf(standard.service()).stream().filter(standard::isMetBy).findFirst();
    }

    /** The ids of the active rules that no standard one stands for. */
    public List<String> otherRules() {
        return Stream.of(Service.values())
                .flatMap(service -> rulesOf(service).stream()
                        .filter(rule -> StandardRule.of(service).stream().noneMatch(each -> each.isMetBy(rule))))
                .map(Rule::id)
                .toList();
    }

    private List<Rule> rulesOf(Service service) {
        return switch (service) {
            case DIVERSION -> diversion;
            case INCOMING_BARRING -> incomingBarring;
            case OUTGOING_BARRING -> outgoingBarring;
            default -> List.of();
        };
    }
}

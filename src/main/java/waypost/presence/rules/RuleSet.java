package waypost.presence.rules;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import waypost.presence.pidf.Permission;
import waypost.presence.pidf.View;
import waypost.presence.users.Requester;
import waypost.xml.XmlElement;

/** All the rules of one user. Rules only ever add: the most generous of those that apply decides (RFC 4745 10). */
public final class RuleSet {
    private final List<Rule> rules;
    private final Handling fallback;

    /** The fallback is for a watcher to whom no rule gives a handling. */
    public RuleSet(List<XmlElement> documents, RuleReader reader, Handling fallback) {
        this.rules = documents.stream()
                .flatMap(document -> reader.read(document).stream())
                .toList();
        this.fallback = fallback;
    }

    public Grant grantFor(Requester watcher, Instant now, String sphere) {
        Handling handling = null;
        Set<Permission> permissions = new HashSet<>();
        for (Rule rule : rules) {
            if (rule.appliesTo(watcher, now, sphere)) {
                Handling given = rule.handling();
                handling = given != null && (handling == null || given.compareTo(handling) > 0) ? given : handling;
                permissions.addAll(rule.permissions());
            }
        }
        if (handling == null) {
            return new Grant(fallback, permissions.isEmpty() ? View.FULL : new View(permissions));
        }
        return new Grant(
                handling, permissions.containsAll(View.FULL.permissions()) ? View.FULL : new View(permissions));
    }

    public boolean dependsOnSphere() {
        return conditions(Condition.Sphere.class).findAny().isPresent();
    }

    /** When a rule next starts or stops applying. */
    public Optional<Instant> nextChangeAfter(Instant now) {
        return conditions(Condition.Validity.class)
                .flatMap(validity -> validity.periods().stream())
                .flatMap(period -> Stream.of(period.from(), period.until()))
                .filter(now::isBefore)
                .min(Comparator.naturalOrder());
    }

    /** The watchers whom a rule names one by one. */
    public List<String> namedWatchers() {
        return conditions(Condition.Identity.class)
                .flatMap(identity -> identity.people().stream())
                .distinct()
                .toList();
    }

    private <C extends Condition> Stream<C> conditions(Class<C> kind) {
        return rules.stream()
                .flatMap(rule -> rule.conditions().stream())
                .filter(kind::isInstance)
                .map(kind::cast);
    }
}

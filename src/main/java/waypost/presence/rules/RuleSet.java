package waypost.presence.rules;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.presence.pidf.Permission;
import waypost.presence.pidf.View;
import waypost.presence.users.Requester;
import waypost.xml.XmlElement;

/** All the rules of one user. Rules only ever add: the most generous of those that apply decides (RFC 4745 10). */
public final class RuleSet {
    private final List<Rule> rules;
    private final Handling fallback;
    private final boolean dependsOnSphere;
    private final NavigableSet<Instant> changes;

    /** The fallback is for a watcher to whom no rule gives a handling. */
    public RuleSet(List<XmlElement> documents, RuleReader reader, Handling fallback) {
        this.rules = documents.stream()
                .flatMap(document -> reader.read(document).stream())
                .filter(rule -> rule.handling() != null || !rule.permissions().isEmpty() || rule.namesSomeone())
                .toList();
        this.fallback = fallback;
        dependsOnSphere = conditions(Condition.Sphere.class).findAny().isPresent();
        changes = conditions(Condition.Validity.class)
                .flatMap(validity -> validity.periods().stream())
                .flatMap(period -> Stream.of(period.from(), period.until()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public Grant grantFor(Requester watcher, Instant now, String sphere) {
        Handling handling = null;
        Set<Permission> permissions = new HashSet<>();
        Condition.Facts facts = Condition.Facts.of(watcher, now, sphere);
        for (Rule rule : rules) {
            if (rule.appliesTo(facts)) {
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
        return dependsOnSphere;
    }

    /** When a rule next starts or stops applying. */
    public Optional<Instant> nextChangeAfter(Instant now) {
        return Optional.ofNullable(changes.higher(now));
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

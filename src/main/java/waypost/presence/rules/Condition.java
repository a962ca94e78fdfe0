package waypost.presence.rules;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import waypost.identity.PublicId;
import waypost.presence.users.Requester;

/** When a rule applies (RFC 4745 7). */
sealed interface Condition {

    boolean holds(Facts facts);

    /** What conditions test, worked out once for all of a user's rules. The sphere is in lower case. */
    record Facts(List<String> identities, List<String> domains, boolean isAnonymous, Instant now, String sphere) {
        static Facts of(Requester watcher, Instant now, String sphere) {
            List<String> domains = watcher.identities().stream()
                    .map(id -> new PublicId(id).domain())
                    .distinct()
                    .toList();
            return new Facts(
                    watcher.identities(), domains, watcher.isAnonymous(), now, sphere.toLowerCase(Locale.ROOT));
        }
    }

    /** The watcher is one of some people, or one of a group. */
    record Identity(Set<String> people, List<Group> groups) implements Condition {
        @Override
        public boolean holds(Facts facts) {
            for (Group group : groups) {
                if (group.holds(facts)) {
                    return true;
                }
            }
            return !Collections.disjoint(people, facts.identities());
        }
    }

    /**
     * Everyone whom the network vouches for, with exceptions.
     *
     * @param domain empty for any
     */
    record Group(String domain, Set<String> exceptPeople, Set<String> exceptDomains) {
        boolean holds(Facts facts) {
            return !facts.isAnonymous()
                    && (domain.isEmpty() || facts.domains().contains(domain))
                    && Collections.disjoint(exceptPeople, facts.identities())
                    && Collections.disjoint(exceptDomains, facts.domains());
        }
    }

    /** The presentity publishes one of these spheres, which are in lower case. */
    record Sphere(Set<String> values) implements Condition {
        @Override
        public boolean holds(Facts facts) {
            return !facts.sphere().isEmpty() && values.contains(facts.sphere());
        }
    }

    /** The time is in one of these periods. */
    record Validity(List<Period> periods) implements Condition {
        @Override
        public boolean holds(Facts facts) {
            return periods.stream()
                    .anyMatch(period ->
                            !facts.now().isBefore(period.from()) && facts.now().isBefore(period.until()));
        }
    }

    /** A stretch of time. */
    record Period(Instant from, Instant until) {}

    /** An extension. What is not understood grants nothing. */
    record Unknown() implements Condition {
        @Override
        public boolean holds(Facts facts) {
            return false;
        }
    }
}

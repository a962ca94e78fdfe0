package waypost.presence.rules;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import waypost.identity.PublicId;
import waypost.presence.users.Requester;

/** When a rule applies (RFC 4745 7). */
sealed interface Condition {

    boolean holds(Requester watcher, Instant now, String sphere);

    /** The watcher is one of some people, or one of a group. */
    record Identity(Set<String> people, List<Group> groups) implements Condition {
        @Override
        public boolean holds(Requester watcher, Instant now, String sphere) {
            return watcher.identities().stream().anyMatch(people::contains)
                    || groups.stream().anyMatch(group -> group.holds(watcher));
        }
    }

    /**
     * Everyone whom the network vouches for, with exceptions.
     *
     * @param domain empty for any
     */
    record Group(String domain, Set<String> exceptPeople, Set<String> exceptDomains) {
        boolean holds(Requester watcher) {
            List<String> domains = watcher.identities().stream()
                    .map(id -> new PublicId(id).domain())
                    .toList();
            return !watcher.isAnonymous()
                    && (domain.isEmpty() || domains.contains(domain))
                    && Collections.disjoint(exceptPeople, watcher.identities())
                    && Collections.disjoint(exceptDomains, domains);
        }
    }

    /** The presentity publishes one of these spheres. */
    record Sphere(List<String> values) implements Condition {
        @Override
        public boolean holds(Requester watcher, Instant now, String sphere) {
            return !sphere.isEmpty() && values.stream().anyMatch(sphere::equalsIgnoreCase);
        }
    }

    /** The time is in one of these periods. */
    record Validity(List<Period> periods) implements Condition {
        @Override
        public boolean holds(Requester watcher, Instant now, String sphere) {
            return periods.stream().anyMatch(period -> !now.isBefore(period.from()) && now.isBefore(period.until()));
        }
    }

    /** A stretch of time. */
    record Period(Instant from, Instant until) {}

    /** An extension. What is not understood grants nothing. */
    record Unknown() implements Condition {
        @Override
        public boolean holds(Requester watcher, Instant now, String sphere) {
            return false;
        }
    }
}

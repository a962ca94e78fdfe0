package waypost.presence.rules;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import waypost.presence.pidf.Permission;

/**
 * One rule. It applies when all its conditions hold.
 *
 * @param handling null if it only adds permissions
 */
record Rule(List<Condition> conditions, @Nullable Handling handling, Set<Permission> permissions) {

    boolean appliesTo(Condition.Facts facts) {
        for (Condition condition : conditions) {
            if (!condition.holds(facts)) {
                return false;
            }
        }
        return true;
    }

    boolean namesSomeone() {
        return conditions.stream().anyMatch(Condition.Identity.class::isInstance);
    }
}

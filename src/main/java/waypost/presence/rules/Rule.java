package waypost.presence.rules;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import waypost.presence.pidf.Permission;
import waypost.presence.users.Requester;

/**
 * One rule. It applies when all its conditions hold.
 *
 * @param handling null if it only adds permissions
 */
record Rule(List<Condition> conditions, @Nullable Handling handling, Set<Permission> permissions) {

    boolean appliesTo(Requester watcher, Instant now, String sphere) {
        return conditions.stream().allMatch(condition -> condition.holds(watcher, now, sphere));
    }
}

package waypost.pcscf.registration;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;
import waypost.net.Flow;

/** Finds registrations by flow and identity in constant time, even when thousands of users share one flow. */
final class FlowIndex {
    private final Map<Flow, Map<PublicId, List<Registration>>> flows = new HashMap<>();

    void add(Registration registration) {
        Map<PublicId, List<Registration>> users = flows.computeIfAbsent(registration.flow(), flow -> new HashMap<>(4));
        for (PublicId name : registration.names()) {
            users.merge(
                    name,
                    List.of(registration),
                    (older, newest) ->
                            Stream.concat(newest.stream(), older.stream()).toList());
        }
    }

    void remove(Registration registration) {
        Map<PublicId, List<Registration>> users = flows.get(registration.flow());
        if (users == null) {
            return;
        }
        for (PublicId name : registration.names()) {
            users.computeIfPresent(name, (key, all) -> {
                List<Registration> others = all.stream()
                        .filter(other -> !other.id().equals(registration.id()))
                        .toList();
                return others.isEmpty() ? null : others;
            });
        }
        if (users.isEmpty()) {
            flows.remove(registration.flow());
        }
    }

    boolean has(Flow flow) {
        return flows.containsKey(flow);
    }

    /** Newest first. */
    List<Registration> find(Flow flow, PublicId name) {
        return flows.getOrDefault(flow, Map.of()).getOrDefault(name, List.of());
    }

    /** The flow's registration, unless several users share the flow. */
    @Nullable
    Registration only(Flow flow) {
        Map<PublicId, List<Registration>> users = flows.get(flow);
        if (users == null) {
            return null;
        }
        Registration any = users.values().iterator().next().get(0);
        return users.size() == any.names().size() ? any : null;
    }
}

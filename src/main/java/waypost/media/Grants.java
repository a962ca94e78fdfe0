package waypost.media;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The PDF's table: live grants by Call-ID, and the latest revoked ones, kept so that an ended call can be looked at. */
final class Grants {
    private static final int MOST_LIVE_CALLS = 500_000;
    private static final int MOST_REVOKED = 2_000;

    private final Map<String, List<Grant>> live = new LinkedHashMap<>();
    private final Deque<Grant> revoked = new ArrayDeque<>();

    void add(Grant grant) {
        live.computeIfAbsent(grant.callId, callId -> new ArrayList<>(2)).add(grant);
        if (live.size() > MOST_LIVE_CALLS) {
            live.remove(live.keySet().iterator().next());
        }
    }

    List<Grant> liveIn(String callId) {
        return live.getOrDefault(callId, List.of());
    }

    void retire(Grant grant) {
        live.computeIfPresent(grant.callId, (callId, grants) -> {
            grants.remove(grant);
            return grants.isEmpty() ? null : grants;
        });
        revoked.addFirst(grant);
        if (revoked.size() > MOST_REVOKED) {
            revoked.removeLast();
        }
    }

    Stream<Grant> live() {
        return live.values().stream().flatMap(List::stream);
    }

    /** The newest first. */
    Stream<Grant> revoked() {
        return revoked.stream();
    }

    int liveCalls() {
        return live.size();
    }
}

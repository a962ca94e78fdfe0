package waypost.media;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The PDF's table: live grants by Call-ID, and the latest revoked ones, kept so that an ended call can be looked at. */
final class Grants {
    private static final int MOST_LIVE_CALLS = 500_000;
    private static final int MOST_REVOKED = 2_000;

    private static final int USUAL_ANSWER = 2_048;

    private final Map<String, List<Grant>> live = new LinkedHashMap<>();
    private final Deque<Grant> revoked = new ArrayDeque<>();
    private long roomForLongAnswers;

    Grants(long roomForLongAnswers) {
        this.roomForLongAnswers = roomForLongAnswers;
    }

    void add(Grant grant) {
        live.computeIfAbsent(grant.callId, callId -> new ArrayList<>(2)).add(grant);
        if (live.size() > MOST_LIVE_CALLS) {
            Objects.requireNonNull(live.remove(live.keySet().iterator().next())).forEach(this::forgetAnswer);
        }
    }

    /** Long answers share a part of the heap. With no room, only the first lines are kept, which lead to the audio. */
    void keepAnswer(Grant grant, String answer) {
        forgetAnswer(grant);
        boolean fits = excessOf(answer) <= roomForLongAnswers;
        grant.answer = fits ? answer : answer.substring(0, answer.lastIndexOf('\n', USUAL_ANSWER - 1) + 1);
        roomForLongAnswers -= excessOf(grant.answer);
    }

    private void forgetAnswer(Grant grant) {
        roomForLongAnswers += excessOf(grant.answer);
        grant.answer = "";
    }

    private static int excessOf(String answer) {
        return Math.max(0, answer.length() - USUAL_ANSWER);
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
            forgetAnswer(revoked.removeLast());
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

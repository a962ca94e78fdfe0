package waypost.dialog;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A call as one of its parties has it, which is what a busy lamp shows (RFC 4235 3.7).
 *
 * @param side the side that this party is on
 * @param calleeTag empty until a phone rings or answers
 */
public record OwnCall(String callId, String callerTag, String calleeTag, Party side, Call.State state) {
    /** Only a leg that reaches the party's phone counts, and a call with several counts once. */
    static List<OwnCall> of(List<Leg> legs) {
        Map<List<Object>, OwnCall> calls = new LinkedHashMap<>();
        for (Leg leg : legs) {
            Call call = leg.servedContact() == null ? null : Call.of(leg);
            if (call != null) {
                calls.merge(
                        List.of(leg.callId(), leg.callerTag(), leg.served()),
                        new OwnCall(leg.callId(), leg.callerTag(), calleeTag(leg), leg.served(), call.state()),
                        (one, other) -> one.state.compareTo(other.state) >= 0 ? one : other);
            }
        }
        return calls.values().stream()
                .sorted(Comparator.comparing(OwnCall::callId).thenComparing(OwnCall::side))
                .toList();
    }

    private static String calleeTag(Leg leg) {
        return leg.dialogs().stream()
                .filter(Dialog::isAlive)
                .max(Comparator.comparing(Dialog::call))
                .map(Dialog::calleeTag)
                .orElse("");
    }
}

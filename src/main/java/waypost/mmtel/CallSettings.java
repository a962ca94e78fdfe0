package waypost.mmtel;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A user's call services as the API has them. In a change, whatever is null or left out of a map stays as it is.
 *
 * @param forward a target for each kind of forwarding, or empty where it is off
 * @param otherRules the ids of active rules that these fields cannot show; a change leaves them alone
 */
public record CallSettings(
        @Nullable Map<String, String> forward,
        @Nullable Integer noAnswerSeconds,
        @Nullable Map<String, Boolean> bar,
        @Nullable Boolean withholdNumber,
        @Nullable Boolean showCallers,
        @Nullable Boolean callWaiting,
        @Nullable List<String> otherRules) {}

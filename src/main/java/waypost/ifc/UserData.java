package waypost.ifc;

import java.util.List;
import java.util.function.Predicate;

/**
 * A Cx user-data document (TS 29.228 E).
 *
 * @param privateId empty when the text held only a profile or criteria
 * @param profiles at least one
 */
public record UserData(String privateId, List<ServiceProfile> profiles) {
    public UserData {
        if (profiles.isEmpty()) {
            throw new IllegalArgumentException("user data needs a service profile");
        }
        profiles = List.copyOf(profiles);
    }

    /** The criteria of the profile that lists an identity, or else of the first profile. */
    public FilterCriteria criteriaFor(Predicate<String> isWantedUri) {
        for (int i = 1; i < profiles.size(); i++) {
            if (profiles.get(i).identities().stream().anyMatch(identity -> isWantedUri.test(identity.uri()))) {
                return profiles.get(i).criteria();
            }
        }
        return profiles.get(0).criteria();
    }
}

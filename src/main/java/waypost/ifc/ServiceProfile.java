package waypost.ifc;

import java.util.List;

/** Public identities and the criteria that they share. A profile read from bare criteria has no identities. */
public record ServiceProfile(List<Identity> identities, FilterCriteria criteria) {
    /**
     * A public identity as the XML spells it.
     *
     * @param isService whether it is a public service identity rather than a user's
     * @param wildcard the wildcarded identity that it stands for, or empty
     */
    public record Identity(String uri, boolean barred, boolean isService, String wildcard, String displayName) {
        public static Identity user(String uri, boolean barred) {
            return new Identity(uri, barred, false, "", "");
        }
    }

    public ServiceProfile {
        identities = List.copyOf(identities);
    }
}

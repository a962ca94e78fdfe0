package waypost.mmtel.simservs;

import waypost.identity.Escapes;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.sip.Uri;

/** Where a rule sends a call, and who is told what (TS 24.604 4.9.1.4). */
public record ForwardTo(
        Uri target,
        boolean notifiesCaller,
        boolean revealsTargetToCaller,
        boolean revealsUserToCaller,
        boolean revealsUserToTarget) {
    private static final int LONGEST_TARGET = 255;

    /**
     * Reads a target as a person or a handset writes it.
     *
     * @throws IllegalArgumentException saying what is wrong with it
     */
    public static Uri target(String typed, Identities identities) {
        if (typed.length() > LONGEST_TARGET) {
            throw new IllegalArgumentException("a target may have " + LONGEST_TARGET + " characters at most");
        }
        PublicId id = identities.parse(typed);
        String user = Escapes.decode(id.user());
        if (user.contains("*") || user.contains("#")) {
            throw new IllegalArgumentException("calls cannot be forwarded to a service code, such as " + user);
        }
        if (id.isTel() || identities.isHome(id) || !typed.matches("(?i)sips?:.*")) {
            return id.uri();
        }
        // Only another network can tell which parts of its URI matter.
        Uri written = Uri.parse(typed);
        return new Uri(written.scheme(), written.user(), written.host(), written.port(), written.params(), "");
    }
}

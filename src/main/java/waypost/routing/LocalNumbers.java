package waypost.routing;

import waypost.identity.Escapes;
import waypost.identity.Identities;
import waypost.identity.NumberSettings;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** Explains the failure of a number that was dialled without a plus sign by how it was read. */
public final class LocalNumbers {
    private LocalNumbers() {}

    /** The cause, with one more sentence if the URI is such a number. */
    public static Cause explained(Cause cause, Uri dialled, Identities identities) {
        PublicId number = identities.asNumber(identities.of(dialled));
        String digits = Escapes.decode(dialled.user()).split(";", 2)[0];
        if (number == null || digits.contains("+") || digits.contains("*") || digits.contains("#")) {
            return cause;
        }
        String key = NumberSettings.COUNTRY.key();
        String start = cause.sentence() + " " + SipText.excerpt(digits) + " was dialled without a plus sign";
        if (identities.country().isEmpty()) {
            return Cause.of(cause.code(), start + ": if it is a local number, set " + key + ".")
                    .fixAt(Cause.Place.SETTING, key);
        }
        return new Cause(
                cause.code(),
                start + ", and read by the rules of " + identities.country() + ", as " + key + " says.",
                cause.fix());
    }
}

package waypost.mmtel.simservs;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import waypost.identity.Identities;
import waypost.identity.PublicId;

/** The forms in which one number arrives. */
public final class Spellings {
    private static final Pattern GLOBAL_NUMBER = Pattern.compile("(\\+\\d{1,15})(;.*)?");

    private Spellings() {}

    /** The identity, and then its tel form if it is a number under any domain. */
    public static List<PublicId> of(PublicId id, Identities identities) {
        String ours = identities.numberKey(id);
        Matcher theirs = GLOBAL_NUMBER.matcher(id.user());
        String number = ours != null ? ours : theirs.matches() ? "tel:" + theirs.group(1) : id.text();
        return number.equals(id.text()) ? List.of(id) : List.of(id, new PublicId(number));
    }
}

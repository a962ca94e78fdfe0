package waypost.hss.store;

import java.util.regex.Pattern;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.ifc.Expression;

/** A wildcarded service identity: a regular expression between two exclamation marks (TS 23.003 13.5). */
final class Wildcard {
    private Wildcard() {}

    static boolean isIn(String identity) {
        return identity.indexOf('!') < identity.lastIndexOf('!');
    }

    /** @throws IllegalArgumentException if the expression is broken */
    static Expression compile(String identity) {
        int first = identity.indexOf('!');
        int last = identity.lastIndexOf('!');
        return Expression.ignoringCase(Pattern.quote(identity.substring(0, first)) + "(?:"
                + identity.substring(first + 1, last) + ")" + Pattern.quote(identity.substring(last + 1)));
    }

    /** Whether an identity as Cx XML spells it, wildcarded or not, is this stored one. */
    static boolean names(String written, PublicId id, Identities identities) {
        try {
            return written.equals(id.text()) || identities.parse(written).equals(id);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }
}

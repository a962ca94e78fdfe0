package waypost.hss;

import java.util.regex.Pattern;
import waypost.ifc.Expression;

/** A wildcarded service identity: a regular expression between two exclamation marks (TS 23.003 13.5). */
public final class Wildcard {
    private Wildcard() {}

    public static boolean isIn(String identity) {
        return identity.indexOf('!') < identity.lastIndexOf('!');
    }

    /** The pattern of the whole identity. A broken one throws {@link IllegalArgumentException}. */
    public static Expression compile(String identity) {
        int first = identity.indexOf('!');
        int last = identity.lastIndexOf('!');
        return Expression.ignoringCase(Pattern.quote(identity.substring(0, first)) + "(?:"
                + identity.substring(first + 1, last) + ")" + Pattern.quote(identity.substring(last + 1)));
    }
}

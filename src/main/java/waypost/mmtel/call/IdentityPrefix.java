package waypost.mmtel.call;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import waypost.identity.Escapes;
import waypost.sip.Uri;

/**
 * {@code #31#} or {@code *31#} before what was dialled, which withholds or shows the identity for one call (TS 22.030
 * annex B).
 *
 * @param rest the Request-URI without it
 */
public record IdentityPrefix(boolean withholds, Uri rest) {
    private static final Pattern FORM = Pattern.compile("(?i)(\\*|%2A|#|%23)31(?:#|%23)([^;].*)");

    public static @Nullable IdentityPrefix of(Uri dialled) {
        Matcher form = FORM.matcher(dialled.user());
        return form.matches()
                ? new IdentityPrefix("#".equals(Escapes.decode(form.group(1))), dialled.withUser(form.group(2)))
                : null;
    }
}

package waypost.routing;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.xbill.DNS.NAPTRRecord;
import waypost.sip.SipSyntaxException;
import waypost.sip.Uri;

/** Applies one ENUM record (RFC 6116 3.4, RFC 3764). RE2 keeps a foreign zone's pattern from running long. */
final class EnumRule {
    private EnumRule() {}

    /** The SIP URI that the record gives for the number, if it is a well-formed terminal SIP rule that matches. */
    static Optional<Uri> apply(NAPTRRecord rule, String number) {
        List<String> services =
                List.of(rule.getService().toLowerCase(Locale.ROOT).split("\\+", -1));
        boolean isSip = services.contains("e2u")
                && services.stream().anyMatch(service -> "sip".equals(service) || service.endsWith(":sip"));
        // dnsjava gives the field as a zone file would spell it, with each backslash doubled.
        return isSip && "u".equalsIgnoreCase(rule.getFlags())
                ? substitute(rule.getRegexp().replace("\\\\", "\\"), number)
                : Optional.empty();
    }

    private static Optional<Uri> substitute(String expression, String number) {
        String[] parts =
                expression.isEmpty() ? new String[0] : expression.split(Pattern.quote(expression.substring(0, 1)), -1);
        if (parts.length != 4) {
            return Optional.empty();
        }
        try {
            Matcher matcher = Pattern.compile(parts[1]).matcher(number);
            return matcher.find()
                    ? Optional.of(Uri.parse(expand(parts[2], matcher))).filter(Uri::isSip)
                    : Optional.empty();
        } catch (PatternSyntaxException | SipSyntaxException e) {
            // RFC 6116 5.2: a broken record gives way to the next.
            return Optional.empty();
        }
    }

    private static String expand(String replacement, Matcher matcher) {
        String expanded = replacement;
        for (int group = 1; group <= matcher.groupCount(); group++) {
            expanded = expanded.replace("\\" + group, Objects.requireNonNullElse(matcher.group(group), ""));
        }
        return expanded;
    }
}

package waypost.sip;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One Via entry (RFC 3261 20.42). The transport is in upper case. */
public record Via(String transport, HostPort sentBy, Params params) {

    public static Via parse(String text) {
        int semicolon = text.indexOf(';');
        String head = semicolon < 0 ? text : text.substring(0, semicolon);
        String rest = head.substring(head.lastIndexOf('/') + 1).trim().replace('\t', ' ');
        int space = rest.indexOf(' ');
        if (space < 0 || !head.regionMatches(true, 0, "SIP", 0, 3) || head.indexOf('/') < 0) {
            throw new SipSyntaxException("Bad Via: " + SipText.excerpt(text));
        }
        return new Via(
                rest.substring(0, space).toUpperCase(Locale.ROOT),
                HostPort.parse(rest.substring(space + 1).trim()),
                semicolon < 0 ? Params.NONE : Params.parse(text, semicolon, ';'));
    }

    /** The branch, or empty. */
    public String branch() {
        return Objects.requireNonNullElse(params.get("branch"), "");
    }

    public Via withParam(String name, @Nullable String value) {
        return new Via(transport, sentBy, params.with(name, value));
    }

    @Override
    public String toString() {
        return "SIP/2.0/" + transport + " " + sentBy + params;
    }
}

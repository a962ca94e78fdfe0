package waypost.sip;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A URI in its parts, escapes kept. For {@code tel:}, {@code urn:} and other schemes without a host, {@code user} is
 * all that stands between the scheme and the parameters.
 *
 * @param scheme in lower case
 * @param user empty when there is none
 * @param host empty unless the scheme is sip or sips
 * @param headers what follows the question mark, or empty
 */
public record Uri(String scheme, String user, String host, int port, Params params, String headers) {
    static final int USUAL_LENGTH = 128;

    public static Uri sip(String user, HostPort address) {
        return new Uri("sip", user, address.host(), address.port(), Params.NONE, "");
    }

    public static Uri parse(String text) {
        int colon = text.indexOf(':');
        if (colon < 1 || colon == text.length() - 1 || !SipText.isToken(text.substring(0, colon)) || hasUnsafe(text)) {
            throw new SipSyntaxException("Bad URI: " + SipText.excerpt(text));
        }
        String scheme =
                text.startsWith("sip:") ? "sip" : text.substring(0, colon).toLowerCase(Locale.ROOT);
        // The user part may hold ';' and '?', so the search for those starts after it.
        int at = isSip(scheme) ? text.indexOf('@') : -1;
        int start = Math.max(at, colon) + 1;
        int question = text.indexOf('?', start);
        int end = question < 0 ? text.length() : question;
        int semicolon = text.indexOf(';', start);
        int paramsAt = semicolon < 0 || semicolon > end ? end : semicolon;
        Params params = Params.parse(text.substring(0, end), paramsAt, ';');
        String headers = question < 0 ? "" : text.substring(question + 1);
        String core = text.substring(start, paramsAt);
        if (!isSip(scheme)) {
            return new Uri(scheme, core, "", HostPort.NO_PORT, params, headers);
        }
        HostPort address = HostPort.parse(core);
        String user = at < 0 ? "" : text.substring(colon + 1, at);
        return new Uri(scheme, user, address.host(), address.port(), params, headers);
    }

    private static boolean hasUnsafe(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c <= ' ' || c == '<' || c == '>' || c == '"') {
                return true;
            }
        }
        return false;
    }

    private static boolean isSip(String scheme) {
        return "sip".equals(scheme) || "sips".equals(scheme);
    }

    public boolean isSip() {
        return isSip(scheme);
    }

    public HostPort hostPort() {
        return new HostPort(host, port);
    }

    public @Nullable String param(String name) {
        return params.get(name);
    }

    public Uri withParam(String name, @Nullable String value) {
        return withParams(params.with(name, value));
    }

    public Uri withoutParam(String name) {
        return withParams(params.without(name));
    }

    public Uri withParams(Params changed) {
        return new Uri(scheme, user, host, port, changed, headers);
    }

    public Uri withUser(String changed) {
        return new Uri(scheme, changed, host, port, params, headers);
    }

    public Uri withHostPort(HostPort address) {
        return new Uri(scheme, user, address.host(), address.port(), params, headers);
    }

    /** This URI in angle brackets, as Route, Contact and the identity headers hold it. */
    public String bracketed() {
        return appendTo(new StringBuilder(USUAL_LENGTH).append('<')).append('>').toString();
    }

    @Override
    public String toString() {
        return appendTo(new StringBuilder(USUAL_LENGTH)).toString();
    }

    StringBuilder appendTo(StringBuilder text) {
        text.append(scheme).append(':').append(user);
        if (isSip()) {
            text.append(user.isEmpty() ? "" : "@").append(host);
            if (port != HostPort.NO_PORT) {
                text.append(':').append(port);
            }
        }
        params.appendTo(text);
        return headers.isEmpty() ? text : text.append('?').append(headers);
    }
}

package waypost.sip;

import org.jspecify.annotations.Nullable;

/**
 * A value of From, To, Contact, Route and their like (RFC 3261 20.10).
 *
 * @param displayName unquoted, or empty
 * @param params the header's parameters, not the URI's
 */
public record NameAddress(String displayName, Uri uri, Params params) {

    public static NameAddress of(Uri uri) {
        return new NameAddress("", uri, Params.NONE);
    }

    public static NameAddress parse(String text) {
        int open = SipText.indexOutsideQuotes(text, '<', 0);
        int semicolon = SipText.indexOutsideQuotes(text, ';', 0);
        if (open < 0 || (semicolon >= 0 && semicolon < open)) {
            int end = semicolon < 0 ? text.length() : semicolon;
            return new NameAddress("", Uri.parse(text.substring(0, end).trim()), Params.parse(text.substring(end)));
        }
        int close = text.indexOf('>', open);
        if (close < 0) {
            throw new SipSyntaxException("No closing > in " + SipText.excerpt(text));
        }
        return new NameAddress(
                SipText.unquote(text.substring(0, open).trim()),
                Uri.parse(text.substring(open + 1, close).trim()),
                Params.parse(text, close + 1, ';'));
    }

    public @Nullable String param(String name) {
        return params.get(name);
    }

    public NameAddress withParam(String name, @Nullable String value) {
        return new NameAddress(displayName, uri, params.with(name, value));
    }

    public NameAddress withoutParam(String name) {
        return new NameAddress(displayName, uri, params.without(name));
    }

    public NameAddress withUri(Uri changed) {
        return new NameAddress(displayName, changed, params);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(Uri.USUAL_LENGTH);
        if (!displayName.isEmpty()) {
            text.append(SipText.quote(displayName)).append(' ');
        }
        return params.appendTo(uri.appendTo(text.append('<')).append('>')).toString();
    }
}

package waypost.identity;

import waypost.sip.Uri;

/**
 * A public identity in canonical form, such as {@code sip:alice@ims.test} or {@code tel:+12125550101}. Get one from
 * {@link Identities}; the constructor is for text that {@link #toString} gave.
 */
public record PublicId(String text) implements Comparable<PublicId> {
    public Uri uri() {
        return Uri.parse(text);
    }

    public boolean isTel() {
        return text.startsWith("tel:");
    }

    /** Whether this is an E.164 number, which {@link #user} then gives with its plus sign. */
    public boolean isGlobalNumber() {
        return text.startsWith("tel:+");
    }

    /** The user part, or the number. */
    public String user() {
        int end = text.indexOf(isTel() ? ';' : '@');
        int start = text.indexOf(':') + 1;
        if (end < 0) {
            return text.startsWith("sip:") ? "" : text.substring(start);
        }
        return text.substring(start, end);
    }

    /** The host of a SIP identity, or empty. */
    public String domain() {
        return text.startsWith("sip:") ? text.substring(Math.max(text.indexOf('@'), text.indexOf(':')) + 1) : "";
    }

    /** In angle brackets, as identity headers hold it. */
    public String bracketed() {
        return "<" + text + ">";
    }

    @Override
    public int compareTo(PublicId other) {
        return text.compareTo(other.text);
    }

    @Override
    public String toString() {
        return text;
    }
}

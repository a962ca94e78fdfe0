package waypost.sip;

import java.util.ArrayList;
import java.util.List;

/** Lexical rules of RFC 3261 25.1. */
public final class SipText {
    private static final String TOKEN_MARKS = "-.!%*_+`'~";
    private static final int EXCERPT_LENGTH = 60;

    private SipText() {}

    public static boolean isToken(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!isAlphanumeric(c) && TOKEN_MARKS.indexOf(c) < 0) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    static boolean isAlphanumeric(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    }

    /** Makes any text a quoted string that cannot end its header early. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder(text.length() + 2).append('"');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') {
                quoted.append('\\');
            }
            quoted.append(Character.isISOControl(c) ? ' ' : c);
        }
        return quoted.append('"').toString();
    }

    /** Removes the quotes and escapes of a quoted string, and returns other text unchanged. */
    public static String unquote(String text) {
        int last = text.length() - 1;
        if (last < 1 || text.charAt(0) != '"' || text.charAt(last) != '"') {
            return text;
        }
        StringBuilder plain = new StringBuilder(last);
        int i = 1;
        while (i < last) {
            if (text.charAt(i) == '\\' && i + 1 < last) {
                i++;
            }
            plain.append(text.charAt(i++));
        }
        return plain.toString();
    }

    /** Splits at separators outside quotes and angle brackets, trims the parts and drops empty ones. */
    public static List<String> split(String text, char separator) {
        if (text.indexOf(separator) < 0) {
            return text.isBlank() ? List.of() : List.of(text.trim());
        }
        List<String> parts = new ArrayList<>(4);
        split(text, separator, parts);
        return parts;
    }

    static void split(String text, char separator, List<String> parts) {
        boolean isOne = text.indexOf(separator) < 0;
        int start = 0;
        while (start < text.length()) {
            int found = isOne ? -1 : indexOutsideQuotes(text, separator, start);
            int end = found < 0 ? text.length() : found;
            String part = trimmed(text, start, end);
            if (!part.isEmpty()) {
                parts.add(part);
            }
            start = end + 1;
        }
    }

    static String trimmed(String text, int from, int to) {
        int start = from;
        int end = to;
        while (start < end && text.charAt(start) <= ' ') {
            start++;
        }
        while (start < end && text.charAt(end - 1) <= ' ') {
            end--;
        }
        return text.substring(start, end);
    }

    static int indexOutsideQuotes(String text, char wanted, int from) {
        boolean quoted = false;
        boolean bracketed = false;
        int i = from;
        while (i < text.length()) {
            char c = text.charAt(i);
            if (quoted) {
                quoted = c != '"';
                i += c == '\\' ? 1 : 0;
            } else if (bracketed) {
                bracketed = c != '>';
            } else if (c == wanted) {
                return i;
            } else {
                quoted = c == '"';
                bracketed = c == '<';
            }
            i++;
        }
        return -1;
    }

    static int count(String text, char wanted) {
        int count = 0;
        for (int at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + 1)) {
            count++;
        }
        return count;
    }

    /** Reads a run of digits, saturating at 2^32-1 as RFC 3261 20.19 asks of delta-seconds. */
    public static long number(String digits, String what) {
        long value = 0;
        for (int i = 0; i < digits.length(); i++) {
            char c = digits.charAt(i);
            if (c < '0' || c > '9') {
                throw new SipSyntaxException(what + " is not a number: " + excerpt(digits));
            }
            value = Math.min(value * 10 + (c - '0'), 0xFFFF_FFFFL);
        }
        if (digits.isEmpty()) {
            throw new SipSyntaxException(what + " is empty");
        }
        return value;
    }

    /** The start of some text, short enough for an error message. */
    public static String excerpt(String text) {
        return text.length() <= EXCERPT_LENGTH ? text : text.substring(0, EXCERPT_LENGTH) + "...";
    }
}

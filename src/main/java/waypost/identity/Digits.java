package waypost.identity;

import org.jspecify.annotations.Nullable;

/** The characters of telephone numbers (RFC 3966). */
final class Digits {
    private static final String SEPARATORS = "-.() /";

    private Digits() {}

    /** The number without its visual separators, or null if the text is no number. */
    static @Nullable String strip(String text) {
        StringBuilder number = null;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (isDigit(c) || c == '*' || c == '#' || (c == '+' && number == null)) {
                number = (number == null ? new StringBuilder(text.length()) : number).append(c);
            } else if (SEPARATORS.indexOf(c) < 0) {
                return null;
            }
        }
        if (number == null || (number.charAt(0) == '+' && !isAll(number.substring(1)))) {
            return null;
        }
        return number.toString();
    }

    static boolean isAll(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!isDigit(text.charAt(i))) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}

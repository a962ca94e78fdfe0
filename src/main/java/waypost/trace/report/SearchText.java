package waypost.trace.report;

import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What was typed into a search for calls.
 *
 * @param lowerCase all of it
 * @param digits if it is a number, those that every form of it has; else empty
 * @param status if it can be the status of a response; else 0
 */
public record SearchText(String lowerCase, String digits, int status) {
    private static final Pattern NUMBER = Pattern.compile("(?:tel:)?\\+?[-.() ]*+[0-9][-.() 0-9]*+");
    private static final Pattern STATUS = Pattern.compile("[1-6]\\d\\d");

    public static SearchText of(String typed) {
        String text = typed.replace("\0", "").strip().toLowerCase(Locale.ROOT);
        // Without the trunk or international prefix, a number as dialled is part of its global form.
        String digits =
                NUMBER.matcher(text).matches() ? text.replaceAll("\\D", "").replaceFirst("^0+(?=.)", "") : "";
        return new SearchText(text, digits, STATUS.matcher(text).matches() ? Integer.parseInt(text) : 0);
    }
}

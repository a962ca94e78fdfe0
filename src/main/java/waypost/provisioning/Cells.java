package waypost.provisioning;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What spreadsheets do to cells, and what keeps them from running one as a formula. */
public final class Cells {
    private static final String FORMULA_STARTS = "=+-@\t\r'";
    private static final Pattern ROUNDED = Pattern.compile("\\+?\\d([.,]\\d+)?[eE]\\+\\d{1,3}");
    private static final Pattern ERROR_VALUE =
            Pattern.compile("#(NAME\\?|VALUE!|REF!|NUM!|N/A|DIV/0!|ERROR!|DATE!|###+)");
    private static final Pattern WHOLE_NUMBER = Pattern.compile("(\\+?\\d+)[.,]00?");

    /** In many countries a spreadsheet splits at semicolons, and what follows one then starts a cell. */
    private static final Pattern AFTER_SEMICOLON = Pattern.compile(";('*[=+@-])");

    private static final Pattern GUARDED_AFTER_SEMICOLON = Pattern.compile(";'('*[=+@-])");

    private static final Pattern SPACES = Pattern.compile("\\h");
    private static final Pattern GROUPED = Pattern.compile("\\d{1,3}(,\\d{3}){1,6}");

    private Cells() {}

    public static String guarded(String text) {
        String safe = AFTER_SEMICOLON.matcher(text).replaceAll(";'$1");
        return !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0 ? "'" + safe : safe;
    }

    /** Without the marks that force a cell to be text: {@code 'text} and {@code ="text"}. */
    static String unguarded(String written) {
        String cell = written.contains(";'")
                ? GUARDED_AFTER_SEMICOLON.matcher(written).replaceAll(";$1")
                : written;
        if (cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"")) {
            return cell.substring(2, cell.length() - 1);
        }
        boolean isMarked = cell.length() > 1
                && cell.charAt(0) == '\''
                && (FORMULA_STARTS.indexOf(cell.charAt(1)) >= 0 || Character.isDigit(cell.charAt(1)));
        return isMarked ? cell.substring(1) : cell;
    }

    /** Without the spaces around it, also the invisible kinds that come with text pasted from a page. */
    static String trimmed(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isBlank(cell.charAt(start))) {
            start++;
        }
        while (start < end && isBlank(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    /** Without the decimal places that a number format adds. */
    static String whole(String cell) {
        Matcher number = WHOLE_NUMBER.matcher(cell);
        return number.matches() ? number.group(1) : cell;
    }

    /** Without decimal places, and without the spaces or commas that group thousands. */
    static String digits(String cell) {
        String bare = SPACES.matcher(whole(cell)).replaceAll("");
        return GROUPED.matcher(bare).matches() ? bare.replace(",", "") : bare;
    }

    /** Whether a spreadsheet has put something else, such as {@code 9.017E+14}, in place of what was typed. */
    static boolean isDamaged(String cell) {
        return (cell.indexOf('+') >= 0 && ROUNDED.matcher(cell).matches())
                || (cell.startsWith("#") && ERROR_VALUE.matcher(cell).matches());
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }
}

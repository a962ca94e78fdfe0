package waypost.ifc;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import waypost.sip.SipText;

/** A regular expression of a criterion. RE2 matches in linear time, and {@link Evaluation} bounds that. */
public final class Expression {
    private static final int LONGEST = 1000;
    private static final long LARGEST_EXPANSION = 2000;
    private static final Pattern LITERAL = Pattern.compile("[\\w @:;,=/<>-]{1,32}");
    private static final Pattern REPEAT = Pattern.compile("\\{(\\d{1,9})(?:,(\\d{0,9}))?\\}");

    private final String text;
    private final Pattern pattern;
    private final boolean isLiteral;

    private Expression(String text, Pattern pattern) {
        this.text = text;
        this.pattern = pattern;
        isLiteral = pattern.flags() == 0 && LITERAL.matches(pattern.pattern());
    }

    /**
     * Compiles a pattern. Quotes around the whole of it, which TS 29.228 shows and other HSSs write, are not part of it.
     *
     * @throws IllegalArgumentException saying what is wrong with it
     */
    public static Expression of(String text) {
        return compile(text, 0);
    }

    public static Expression ignoringCase(String text) {
        return compile(text, Pattern.CASE_INSENSITIVE);
    }

    private static Expression compile(String text, int flags) {
        boolean quoted = text.length() > 1 && text.startsWith("\"") && text.indexOf('"', 1) == text.length() - 1;
        String bare = quoted ? text.substring(1, text.length() - 1) : text;
        if (bare.length() > LONGEST || expandedSize(bare) > LARGEST_EXPANSION) {
            throw new IllegalArgumentException(
                    "the pattern " + SipText.excerpt(text) + " is too long, or its {n} repeats make it so");
        }
        try {
            return new Expression(text, Pattern.compile("*".equals(bare) ? ".*" : bare, flags));
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    "the pattern " + SipText.excerpt(text) + " is not a regular expression: " + e.getDescription(), e);
        }
    }

    /** RE2 writes counted repeats out, so nested ones multiply. This bounds the result before compiling. */
    private static long expandedSize(String pattern) {
        Deque<Long> outer = new ArrayDeque<>();
        var repeat = REPEAT.matcher(pattern);
        long size = 0;
        long last = 0;
        int i = 0;
        while (i < pattern.length() && size <= LARGEST_EXPANSION) {
            char c = pattern.charAt(i);
            if (c == '(') {
                outer.push(size);
                size = 0;
            } else if (c == ')' && !outer.isEmpty()) {
                last = size + 1;
                size = outer.pop() + last;
            } else if (c == '{' && repeat.find(i) && repeat.start() == i) {
                String most = repeat.group(2);
                long times = Math.max(1, Long.parseLong(most == null || most.isEmpty() ? repeat.group(1) : most));
                size += last * (times - 1);
                last *= times;
                i = repeat.end() - 1;
            } else {
                i = endOfAtom(pattern, i);
                last = c == '?' || c == '*' || c == '+' ? last + 1 : 1;
                size++;
            }
            i++;
        }
        return size;
    }

    private static int endOfAtom(String pattern, int start) {
        if (pattern.charAt(start) != '[') {
            return pattern.charAt(start) == '\\' ? start + 1 : start;
        }
        int i = start + (pattern.startsWith("[^", start) ? 2 : 1);
        do {
            int named = pattern.startsWith("[:", i) ? pattern.indexOf(":]", i) : -1;
            i = named >= 0 ? named + 2 : i + (pattern.startsWith("\\", i) ? 2 : 1);
        } while (i < pattern.length() && pattern.charAt(i) != ']');
        return i;
    }

    /** The pattern as it was written. */
    public String text() {
        return text;
    }

    public boolean isFoundIn(String value) {
        return isLiteral
                ? value.contains(pattern.pattern())
                : pattern.matcher(value).find();
    }

    boolean isFoundIn(CharSequence value) {
        return pattern.matcher(value).find();
    }

    public boolean matchesWhole(String value) {
        return isLiteral ? value.equals(pattern.pattern()) : pattern.matches(value);
    }

    boolean matchesWhole(CharSequence value) {
        return pattern.matcher(value).matches();
    }

    /** Whether it is a short, plain text, which is found without RE2. */
    boolean isLiteral() {
        return isLiteral;
    }

    int instructions() {
        return pattern.programSize();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Expression expression && text.equals(expression.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}

package waypost.scscf.delivery;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import waypost.identity.Escapes;
import waypost.sip.Params;
import waypost.sip.SipText;

/** The feature parameters of a contact or a caller's preference (RFC 3840 9), by tag. */
record Features(Map<String, List<String>> values) {
    private static final Set<String> BASE_TAGS = Set.of(
            "audio",
            "automata",
            "class",
            "duplex",
            "data",
            "control",
            "mobility",
            "description",
            "events",
            "priority",
            "methods",
            "schemes",
            "application",
            "video",
            "language",
            "type",
            "isfocus",
            "actor",
            "text",
            "extensions");
    private static final String SIP_TREE = "+sip.";
    private static final String TRUE = "TRUE";
    private static final int LONGEST_NUMBER = 32;
    private static final Pattern NUMBER = Pattern.compile(" *+[+-]?(\\d++\\.?\\d*+|\\.\\d++) *+");

    static Features of(Params params) {
        Map<String, List<String>> values = new HashMap<>();
        for (Params.Param param : params.list()) {
            String name = param.name().toLowerCase(Locale.ROOT);
            if (name.startsWith("+") || BASE_TAGS.contains(name)) {
                String text = param.value() == null ? TRUE : SipText.unquote(param.value());
                values.put(
                        name.startsWith(SIP_TREE) ? name.substring(SIP_TREE.length()) : name,
                        SipText.split(text, ',').stream().map(Escapes::decode).toList());
            }
        }
        return new Features(values);
    }

    int valueCount() {
        return values.values().stream().mapToInt(List::size).sum();
    }

    /** Whether the contact says nothing against these: each tag that both have shares a value. */
    boolean allow(Features contact) {
        return values.entrySet().stream().allMatch(wanted -> {
            List<String> offered = contact.values.get(wanted.getKey());
            return offered == null || overlap(wanted.getValue(), offered);
        });
    }

    private static boolean overlap(List<String> wanted, List<String> offered) {
        List<Value> others = offered.stream().map(Value::of).toList();
        for (String text : wanted) {
            Value one = Value.of(text);
            for (Value other : others) {
                if (one.overlaps(other)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The share of these tags that the contact states, from 0 to 1. */
    double statedBy(Features contact) {
        long stated =
                values.keySet().stream().filter(contact.values::containsKey).count();
        return values.isEmpty() ? 1 : (double) stated / values.size();
    }

    /** One value of a tag, read once however many others it is compared with. */
    private record Value(
            boolean isNegated, String text, @Nullable Range range) {
        static Value of(String written) {
            boolean isNegated = written.startsWith("!");
            String text = written.substring(isNegated ? 1 : 0);
            return new Value(
                    isNegated,
                    text.startsWith("<") ? text : text.toLowerCase(Locale.ROOT),
                    text.startsWith("#") ? Range.of(text) : null);
        }

        boolean overlaps(Value other) {
            boolean isSame = (range != null && other.range != null)
                    ? range.least() <= other.range.most() && other.range.least() <= range.most()
                    : text.equals(other.text);
            return isNegated == other.isNegated ? isNegated || isSame : !isSame;
        }
    }

    /** A numeric value: {@code #=1}, {@code #>=1}, {@code #<=1} or {@code #1:5}. An unreadable one is empty. */
    private record Range(double least, double most) {
        static Range of(String text) {
            int colon = text.indexOf(':');
            if (colon > 0) {
                return new Range(number(text.substring(1, colon)), number(text.substring(colon + 1)));
            }
            double bound = number(text.substring(text.indexOf('=') + 1));
            return new Range(
                    text.startsWith("#<") ? Double.NEGATIVE_INFINITY : bound,
                    text.startsWith("#>") ? Double.POSITIVE_INFINITY : bound);
        }
    }

    /** NaN, which compares as false with everything, for text that is no number. */
    static double number(String text) {
        return text.length() <= LONGEST_NUMBER && NUMBER.matcher(text).matches()
                ? Double.parseDouble(text)
                : Double.NaN;
    }
}

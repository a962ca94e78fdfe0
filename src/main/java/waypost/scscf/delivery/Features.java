package waypost.scscf.delivery;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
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

    /** Whether the contact says nothing against these: each tag that both have shares a value. */
    boolean allow(Features contact) {
        return values.entrySet().stream().allMatch(wanted -> {
            List<String> offered = contact.values.get(wanted.getKey());
            return offered == null
                    || wanted.getValue().stream()
                            .anyMatch(one -> offered.stream().anyMatch(other -> overlap(one, other)));
        });
    }

    /** The share of these tags that the contact states, from 0 to 1. */
    double statedBy(Features contact) {
        long stated =
                values.keySet().stream().filter(contact.values::containsKey).count();
        return values.isEmpty() ? 1 : (double) stated / values.size();
    }

    private static boolean overlap(String one, String other) {
        if (one.startsWith("!") || other.startsWith("!")) {
            boolean bothNegated = one.startsWith("!") && other.startsWith("!");
            return bothNegated
                    || !same(
                            one.substring(one.startsWith("!") ? 1 : 0), other.substring(other.startsWith("!") ? 1 : 0));
        }
        return same(one, other);
    }

    private static boolean same(String one, String other) {
        if (one.startsWith("#") && other.startsWith("#")) {
            Range first = Range.of(one);
            Range second = Range.of(other);
            return first.least() <= second.most() && second.least() <= first.most();
        }
        return one.startsWith("<") ? one.equals(other) : one.equalsIgnoreCase(other);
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
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }
}

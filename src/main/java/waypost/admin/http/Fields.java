package waypost.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import waypost.config.Values;
import waypost.sip.SipSyntaxException;

/** The fields of a query or a form. They are decoded here, as UTF-8, because containers differ on the charset. */
public final class Fields {
    private final Map<String, List<String>> values = new LinkedHashMap<>();

    Fields(String encoded) {
        for (String pair : encoded.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            values.computeIfAbsent(decode(parts[0]), name -> new ArrayList<>())
                    .add(parts.length == 1 ? "" : decode(parts[1]));
        }
    }

    /** Escapes text for a path segment or a query value. */
    public static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw new Problem(400, "A percent sign must be followed by two hex digits; write one itself as %25.");
        }
    }

    public List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    /** Exactly as it was sent, or empty. */
    public String verbatim(String name) {
        return all(name).isEmpty() ? "" : all(name).get(0);
    }

    /** Without white space around it, or empty. */
    public String text(String name) {
        return verbatim(name).strip();
    }

    public String required(String name) {
        if (text(name).isEmpty()) {
            throw new Problem(400, "Give a value for " + name + ".").with("field", name);
        }
        return text(name);
    }

    /** A Call-ID holds no spaces, so one here is a plus that the client did not escape. */
    public String callId() {
        return verbatim("callId").replace(' ', '+');
    }

    /** A flag given with no value is true. */
    public boolean flag(String name) {
        return !all(name).isEmpty() && (text(name).isEmpty() || parsed(name, Values::flag));
    }

    public int number(String name, int fallback, int least, int most) {
        return text(name).isEmpty() ? fallback : parsed(name, text -> Values.number(text, least, most));
    }

    /** One of some choices, or null if the field is empty. */
    public <E extends Enum<E>> @Nullable E choice(String name, Class<E> choices) {
        return text(name).isEmpty() ? null : parsed(name, text -> Values.choice(text, choices));
    }

    /** Parses a field, naming it in the parser's complaint. */
    public <T> T parsed(String name, Function<String, T> parser) {
        try {
            return parser.apply(text(name));
        } catch (IllegalArgumentException | SipSyntaxException e) {
            throw new Problem(400, name + ": " + e.getMessage()).with("field", name);
        }
    }

    /** The query with one field set, from its question mark on. */
    public String with(String name, String value) {
        StringJoiner query = new StringJoiner("&", "?", "");
        values.keySet().stream()
                .filter(other -> !other.equals(name) && !text(other).isEmpty())
                .forEach(other -> query.add(escape(other) + "=" + escape(text(other))));
        return query.add(escape(name) + "=" + escape(value)).toString();
    }
}

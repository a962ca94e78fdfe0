package waypost.sip;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code ;name=value} parameters of a URI or header, in order. Names ignore case. */
public record Params(List<Param> list) {
    public static final Params NONE = new Params(List.of());

    /** One parameter. The value is as written, quotes included; a flag has none. */
    public record Param(String name, @Nullable String value) {}

    public Params {
        list = List.copyOf(list);
    }

    /** Parses {@code a=1;b}, with or without a leading semicolon. */
    public static Params parse(String text) {
        return parse(text, ';');
    }

    /** Parses parameters with another separator, such as the commas of digest credentials. */
    public static Params parse(String text, char separator) {
        return parse(text, 0, separator);
    }

    static Params parse(String text, int from, char separator) {
        if (from == text.length()) {
            return NONE;
        }
        List<Param> list = new ArrayList<>(4);
        int start = from;
        while (start < text.length()) {
            int found = SipText.indexOutsideQuotes(text, separator, start);
            int end = found < 0 ? text.length() : found;
            int equals = start;
            while (equals < end && text.charAt(equals) != '=') {
                equals++;
            }
            String name = SipText.trimmed(text, start, equals);
            if (equals < end || !name.isEmpty()) {
                list.add(new Param(name, equals == end ? null : SipText.trimmed(text, equals + 1, end)));
            }
            start = end + 1;
        }
        return new Params(list);
    }

    public boolean has(String name) {
        return indexOf(name) >= 0;
    }

    /** The unquoted value: empty for a flag, and null when the parameter is absent. */
    public @Nullable String get(String name) {
        int index = indexOf(name);
        if (index < 0) {
            return null;
        }
        String value = list.get(index).value();
        return value == null ? "" : SipText.unquote(value);
    }

    /** Sets a parameter in place, or appends it. The caller quotes the value where it needs quotes. */
    public Params with(String name, @Nullable String value) {
        List<Param> changed = new ArrayList<>(list);
        int index = indexOf(name);
        if (index < 0) {
            changed.add(new Param(name, value));
        } else {
            changed.set(index, new Param(name, value));
        }
        return new Params(changed);
    }

    public Params without(String name) {
        if (!has(name)) {
            return this;
        }
        List<Param> kept = new ArrayList<>(list);
        kept.removeIf(param -> param.name().equalsIgnoreCase(name));
        return new Params(kept);
    }

    private int indexOf(String name) {
        for (int i = 0; i < list.size(); i++) {
            if (list.get(i).name().equalsIgnoreCase(name)) {
                return i;
            }
        }
        return -1;
    }

    /** The parameters as on the wire, each after a semicolon. */
    @Override
    public String toString() {
        return appendTo(new StringBuilder()).toString();
    }

    StringBuilder appendTo(StringBuilder text) {
        for (int i = 0; i < list.size(); i++) {
            Param param = list.get(i);
            text.append(';').append(param.name());
            if (param.value() != null) {
                text.append('=').append(param.value());
            }
        }
        return text;
    }
}

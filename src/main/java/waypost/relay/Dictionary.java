package waypost.relay;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A bencoded dictionary, as rtpengine replies. What is absent, or of another type, reads as empty. */
record Dictionary(Map<String, Object> entries) {

    static final Dictionary EMPTY = new Dictionary(Map.of());

    String text(String key) {
        return entries.get(key) instanceof String text ? text : "";
    }

    long number(String key) {
        return entries.get(key) instanceof Long number ? number : 0;
    }

    Dictionary child(String key) {
        return entries.get(key) instanceof Dictionary child ? child : EMPTY;
    }

    <T> Stream<T> list(String key, Class<T> type) {
        return entries.get(key) instanceof List<?> list
                ? list.stream().filter(type::isInstance).map(type::cast)
                : Stream.empty();
    }

    boolean hasFlag(String flag) {
        return list("flags", String.class).anyMatch(flag::equals);
    }
}

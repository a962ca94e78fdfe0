package waypost.config;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * One setting. A value is a list of texts: YAML gives a scalar, a list, or a map (as {@code key=value} items), and
 * {@code --set} and variables give text, which a list setting splits at commas.
 *
 * @param fallback the default, as {@code --set} would give it
 * @param description for {@code conf/waypost.yaml}
 * @param parser throws {@link IllegalArgumentException}, saying what was expected
 */
public record Setting<T>(
        String key, String fallback, String description, boolean isList, Function<List<String>, T> parser) {

    public static <T> Setting<T> of(String key, String fallback, Function<String, T> parser, String description) {
        return new Setting<>(key, fallback, description, false, items -> {
            if (items.size() > 1) {
                throw new IllegalArgumentException("expected one value, not a list");
            }
            return parser.apply(items.isEmpty() ? "" : items.get(0));
        });
    }

    /** A setting that may be left empty. */
    public static <T> Setting<Optional<T>> optional(String key, Function<String, T> parser, String description) {
        return of(key, "", text -> text.isEmpty() ? Optional.empty() : Optional.of(parser.apply(text)), description);
    }

    public static <T> Setting<List<T>> list(
            String key, String fallback, Function<String, T> parser, String description) {
        return new Setting<>(
                key,
                fallback,
                description,
                true,
                items -> items.stream().map(parser).toList());
    }

    /** A list of {@code name=value} items, which YAML may also write as a map. A name may repeat. */
    public static <T> Setting<List<Map.Entry<String, T>>> pairs(
            String key, String fallback, Function<String, T> parser, String description) {
        return list(key, fallback, item -> Values.pair(item, parser), description);
    }

    public static Setting<String> text(String key, String fallback, String description) {
        return of(key, fallback, Function.identity(), description);
    }

    public static Setting<Boolean> flag(String key, boolean fallback, String description) {
        return of(key, String.valueOf(fallback), Values::flag, description);
    }

    public static Setting<Integer> number(String key, int fallback, int least, int most, String description) {
        return of(key, String.valueOf(fallback), text -> Values.number(text, least, most), description);
    }

    public static Setting<Duration> duration(String key, String fallback, String description) {
        return of(key, fallback, Values::duration, description);
    }

    public static <E extends Enum<E>> Setting<E> choice(String key, E fallback, String description) {
        return of(
                key, Values.spelling(fallback), text -> Values.choice(text, fallback.getDeclaringClass()), description);
    }
}

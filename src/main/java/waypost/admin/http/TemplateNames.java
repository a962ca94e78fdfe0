package waypost.admin.http;

import com.github.mustachejava.Binding;
import com.github.mustachejava.Code;
import com.github.mustachejava.TemplateContext;
import com.github.mustachejava.reflect.BaseObjectHandler;
import com.github.mustachejava.util.Wrapper;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Looks up the names in a template. A name may end in a view of its value, as in {@code callId.url} or {@code
 * outcome.is-failed}. An unknown name is an error rather than a blank.
 */
final class TemplateNames extends BaseObjectHandler {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("d MMM HH:mm:ss 'UTC'", Locale.ENGLISH).withZone(ZoneOffset.UTC);

    @Override
    public Wrapper find(String name, List<Object> unused) {
        return scopes -> resolve(name, scopes);
    }

    @Override
    public Binding createBinding(String name, TemplateContext context, Code code) {
        return scopes -> resolve(name, scopes);
    }

    private static @Nullable Object resolve(String name, List<Object> scopes) {
        String[] parts = name.split("\\.", -1);
        Object value = lookUp(parts[0], scopes);
        for (int i = 1; i < parts.length && value != null; i++) {
            value = value instanceof Map<?, ?> map && map.containsKey(parts[i])
                    ? map.get(parts[i])
                    : view(value, parts[i]);
        }
        return value;
    }

    private static @Nullable Object lookUp(String key, List<Object> scopes) {
        for (int i = scopes.size() - 1; i >= 0; i--) {
            if (scopes.get(i) instanceof Map<?, ?> map && map.containsKey(key)) {
                return map.get(key);
            }
        }
        throw new IllegalArgumentException("The model has no " + key);
    }

    private static Object view(Object value, String name) {
        if (name.startsWith("is-")) {
            return name.substring("is-".length()).equals(value.toString());
        }
        return switch (name) {
            case "url" -> Fields.escape(value.toString());
            case "time" -> TIME.format(Instant.parse(value.toString()));
            case "number" -> String.format(Locale.ENGLISH, "%,d", ((Number) value).longValue());
            case "duration" -> duration(Duration.ofMillis(((Number) value).longValue()));
            case "elapsed" -> duration(Duration.between(Instant.parse(value.toString()), Instant.now()));
            case "count" -> ((Collection<?>) value).size();
            case "any" -> !((Collection<?>) value).isEmpty();
            case "list" -> ((Collection<?>) value).stream().map(String::valueOf).collect(Collectors.joining(", "));
            default -> throw new IllegalArgumentException("A value has no " + name);
        };
    }

    private static String duration(Duration time) {
        if (time.toSeconds() < 60) {
            return time.toSeconds() < 1
                    ? Math.max(0, time.toMillis()) + " ms"
                    : String.format(Locale.ENGLISH, "%.1f s", time.toMillis() / 1000.0);
        }
        return time.toHours() < 1
                ? time.toMinutes() + " min " + time.toSecondsPart() + " s"
                : time.toHours() + " h " + time.toMinutesPart() + " min";
    }
}

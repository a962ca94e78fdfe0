package waypost.config;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Every known setting, by key. */
public final class Catalog {
    private final Map<String, Setting<?>> settings = new LinkedHashMap<>();

    /** Collects the public {@link Setting} constants of these classes. */
    public Catalog(List<Class<?>> holders) {
        for (Class<?> holder : holders) {
            for (Field field : holder.getFields()) {
                if (Modifier.isStatic(field.getModifiers()) && valueOf(field) instanceof Setting<?> setting) {
                    if (settings.put(setting.key(), setting) != null) {
                        throw new IllegalStateException(setting.key() + " is declared twice");
                    }
                }
            }
        }
    }

    private static @Nullable Object valueOf(Field field) {
        try {
            return field.get(null);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    public Collection<Setting<?>> all() {
        return Collections.unmodifiableCollection(settings.values());
    }

    @Nullable
    Setting<?> find(String key) {
        return settings.get(key.toLowerCase(Locale.ROOT));
    }

    boolean isSection(String key) {
        String prefix = key.toLowerCase(Locale.ROOT) + ".";
        return settings.keySet().stream().anyMatch(known -> known.startsWith(prefix));
    }

    /** The known key that takes the fewest edits to reach. */
    String nearest(String key) {
        String wanted = key.toLowerCase(Locale.ROOT);
        return Collections.min(settings.keySet(), Comparator.comparingInt(known -> distance(wanted, known)));
    }

    private static int distance(String from, String to) {
        int[] above = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int[] row = new int[above.length];
            row[0] = i + 1;
            for (int j = 0; j < to.length(); j++) {
                int replaced = above[j] + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                row[j + 1] = Math.min(replaced, Math.min(row[j], above[j + 1]) + 1);
            }
            above = row;
        }
        return above[to.length()];
    }
}

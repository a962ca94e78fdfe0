package waypost.config;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import waypost.sip.SipSyntaxException;

/** The values that a node runs with. Every one was parsed when it was set, so reading one cannot fail. */
public final class Settings {
    private static final String VARIABLE_PREFIX = "WAYPOST_";
    private static final List<String> SECRET_WORDS = List.of("secret", "token", "password", "url");

    private final Catalog catalog;
    private final Map<String, List<String>> given;

    /** The defaults. */
    public Settings(Catalog catalog) {
        this(catalog, Map.of());
    }

    private Settings(Catalog catalog, Map<String, List<String>> given) {
        this.catalog = catalog;
        this.given = given;
    }

    /** Parses the value anew, so read a setting once, at start-up. */
    public <T> T get(Setting<T> setting) {
        return setting.parser().apply(given.getOrDefault(setting.key(), items(setting, setting.fallback())));
    }

    public boolean isGiven(Setting<?> setting) {
        return given.containsKey(setting.key());
    }

    /** The value in force as text, for an admin to read: a secret is only said to be there, and a URL has no credentials. */
    public List<String> shown(Setting<?> setting) {
        List<String> items = given.getOrDefault(setting.key(), items(setting, setting.fallback()));
        return items.stream()
                .filter(item -> !item.isEmpty())
                .map(item -> Secrets.hiddenIn(setting.key(), item))
                .toList();
    }

    public Settings withFile(Path file) {
        Settings result = this;
        for (YamlFile.Entry entry : YamlFile.read(file, catalog)) {
            Setting<?> setting = known(entry.key(), entry.place());
            List<String> items = entry.isScalar() ? items(setting, entry.items().get(0)) : entry.items();
            result = result.with(setting, items, entry.place());
        }
        return result;
    }

    /** Applies {@code WAYPOST_SIP_PORT} and its like. */
    public Settings withEnvironment(Map<String, String> environment) {
        Settings result = this;
        for (Map.Entry<String, String> variable : new TreeMap<>(environment).entrySet()) {
            String name = variable.getKey();
            if (name.startsWith(VARIABLE_PREFIX)) {
                Setting<?> setting = catalog.all().stream()
                        .filter(known -> variableFor(known.key()).equals(name))
                        .findFirst()
                        .orElseThrow(() -> unknownVariable(name));
                result = result.with(setting, items(setting, variable.getValue()), name);
            }
        }
        return result;
    }

    /** Applies one {@code key=value}. */
    public Settings withAssignment(String assignment) {
        int equals = assignment.indexOf('=');
        if (equals < 1) {
            throw new SettingsException("--set " + assignment + ": expected key=value");
        }
        Setting<?> setting = known(assignment.substring(0, equals).trim(), "--set");
        return with(setting, items(setting, assignment.substring(equals + 1)), "--set");
    }

    private Settings with(Setting<?> setting, List<String> items, String place) {
        try {
            Objects.requireNonNull(setting.parser().apply(items));
        } catch (IllegalArgumentException | SipSyntaxException e) {
            String shown = SECRET_WORDS.stream().anyMatch(setting.key()::contains)
                    ? "that"
                    : "\"" + String.join(", ", items) + "\"";
            throw new SettingsException(
                    place + ": " + setting.key() + " cannot be " + shown + ": " + e.getMessage(), e);
        }
        Map<String, List<String>> changed = new HashMap<>(given);
        changed.put(setting.key(), items);
        return new Settings(catalog, changed);
    }

    private Setting<?> known(String key, String place) {
        Setting<?> setting = catalog.find(key);
        if (setting == null) {
            throw new SettingsException(
                    place + ": unknown setting \"" + key + "\"; did you mean " + catalog.nearest(key) + "?");
        }
        return setting;
    }

    private SettingsException unknownVariable(String name) {
        String nearest =
                catalog.nearest(name.substring(VARIABLE_PREFIX.length()).replace('_', '.'));
        return new SettingsException(name + " is not a setting; did you mean " + variableFor(nearest) + "?");
    }

    private static String variableFor(String key) {
        return VARIABLE_PREFIX + key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
    }

    static List<String> items(Setting<?> setting, String text) {
        if (!setting.isList()) {
            return List.of(text.strip());
        }
        String list = text.strip();
        // [a, b] as YAML spells it, but not the brackets of an IPv6 address.
        if (list.startsWith("[")
                && list.endsWith("]")
                && !list.matches("\\[[0-9a-fA-F.]*:[0-9a-fA-F:.]*](:\\d+)?(,.*)?")) {
            list = list.substring(1, list.length() - 1);
        }
        return Arrays.stream(list.split(","))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }
}

package waypost.admin.console;

import java.util.List;
import java.util.Locale;
import waypost.config.Catalog;
import waypost.config.Settings;

/**
 * A setting as the console lists it.
 *
 * @param values the items in force, without secrets
 */
public record SettingLine(String key, String fallback, String description, boolean given, List<String> values) {
    public SettingLine(String key, String fallback, String description, boolean given) {
        this(key, fallback, description, given, List.of());
    }

    public static List<SettingLine> of(Catalog catalog, Settings settings) {
        return catalog.all().stream()
                .map(setting -> new SettingLine(
                        setting.key(),
                        setting.fallback(),
                        setting.description(),
                        settings.isGiven(setting),
                        settings.shown(setting)))
                .toList();
    }

    /** The first part of the key, which is also its section in a YAML file. */
    String group() {
        return key.contains(".") ? key.substring(0, key.indexOf('.')) : "node";
    }

    boolean mentions(String text) {
        return (key + " " + values + " " + description)
                .toLowerCase(Locale.ROOT)
                .contains(text.toLowerCase(Locale.ROOT));
    }
}

package waypost.admin.console;

import java.util.List;
import waypost.config.Catalog;
import waypost.config.Settings;

/** A setting as the console lists it. Its value is not shown, since it may be a secret. */
public record SettingLine(String key, String fallback, String description, boolean given) {

    public static List<SettingLine> of(Catalog catalog, Settings settings) {
        return catalog.all().stream()
                .map(setting -> new SettingLine(
                        setting.key(), setting.fallback(), setting.description(), settings.isGiven(setting)))
                .toList();
    }
}

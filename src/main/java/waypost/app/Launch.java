package waypost.app;

import java.nio.file.Path;
import java.util.function.Consumer;
import waypost.config.Settings;

/**
 * What a node starts with. Waypost's server leaves one in the servlet context. Under another container it comes from
 * the system properties {@code waypost.config} and {@code waypost.data}, and from {@code WAYPOST_*} variables.
 *
 * @param onFailure is told why the node could not start
 */
public record Launch(Settings settings, Path dataFolder, Consumer<RuntimeException> onFailure) {

    static Launch fromSystemProperties() {
        Settings settings = new Settings(AllSettings.CATALOG);
        String file = System.getProperty("waypost.config");
        return new Launch(
                (file == null ? settings : settings.withFile(Path.of(file))).withEnvironment(System.getenv()),
                Path.of(System.getProperty("waypost.data", "data")).toAbsolutePath(),
                failure -> {
                    throw failure;
                });
    }
}

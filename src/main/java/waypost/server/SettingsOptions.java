package waypost.server;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import waypost.app.AllSettings;
import waypost.config.Settings;

/** The options that every command which needs a node's settings shares. */
public final class SettingsOptions {
    @Option(names = "--config", paramLabel = "FILE", description = "A YAML file of settings.")
    private @Nullable Path file;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The folder for the database and secrets. Default: data")
    private Path dataFolder = Path.of("data");

    @Option(names = "--set", paramLabel = "key=value", description = "Overrides one setting.")
    private List<String> assignments = new ArrayList<>();

    /** The defaults, then the file, then {@code WAYPOST_*} variables, then {@code --set}. */
    public Settings settings() {
        Settings settings = new Settings(AllSettings.CATALOG);
        if (file != null) {
            settings = settings.withFile(file);
        }
        settings = settings.withEnvironment(System.getenv());
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        return settings;
    }

    public Path dataFolder() {
        return dataFolder.toAbsolutePath().normalize();
    }
}

package waypost.storage;

import com.zaxxer.hikari.util.DriverDataSource;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import javax.sql.DataSource;
import waypost.config.Settings;
import waypost.config.SettingsException;

/** A JDBC URL of a database that Waypost can use. It prints without its parameters, which may hold a password. */
public record DatabaseUrl(String text) {
    private static final String H2 = "jdbc:h2:";
    private static final String POSTGRESQL = "jdbc:postgresql:";

    public DatabaseUrl {
        if (!text.startsWith(H2) && !text.startsWith(POSTGRESQL)) {
            throw new IllegalArgumentException("expected jdbc:postgresql://host/name or jdbc:h2:/path/name");
        }
        if (text.startsWith(POSTGRESQL) && text.split("\\?", 2)[0].contains("@")) {
            throw new IllegalArgumentException("expected the user and password at the end, as ?user=...&password=...");
        }
    }

    /** The database that the settings name, or the embedded one. */
    public static DatabaseUrl of(Settings settings, Path dataFolder) {
        return settings.get(StorageSettings.URL).orElseGet(() -> embedded(dataFolder, "waypost"));
    }

    public static DatabaseUrl embedded(Path folder, String name) {
        String path = folder.toAbsolutePath().resolve(name).toString();
        if (path.contains(";")) {
            throw new SettingsException("H2 cannot use " + folder + ": choose a data folder without a semicolon");
        }
        return new DatabaseUrl(H2 + "file:" + path);
    }

    boolean isPostgres() {
        return text.startsWith(POSTGRESQL);
    }

    boolean isShared() {
        return isPostgres() || isAutoServer() || text.startsWith(H2 + "tcp:") || text.startsWith(H2 + "ssl:");
    }

    /** The path of an H2 database that one process at a time can open, without H2's suffix. */
    Optional<Path> exclusiveFile() {
        return isShared() ? Optional.empty() : file();
    }

    /** The same for any H2 database that is a file of this machine. */
    Optional<Path> file() {
        if ((isShared() && !isAutoServer()) || text.startsWith(H2 + "mem:")) {
            return Optional.empty();
        }
        return Optional.of(Path.of(toString()
                .substring(H2.length())
                .replaceFirst("^file:", "")
                .replaceFirst("^~", Matcher.quoteReplacement(System.getProperty("user.home")))));
    }

    /** Unpooled connections. A parameter in the URL outranks the defaults given here. */
    DataSource source(Duration silence) {
        Map<String, String> defaults = new HashMap<>();
        if (isPostgres()) {
            defaults.put("ApplicationName", "waypost");
            defaults.put("connectTimeout", "3");
            defaults.put("socketTimeout", String.valueOf(silence.toSeconds()));
            defaults.put("tcpKeepAlive", "true");
            // Errors would otherwise quote the values of a failed statement.
            defaults.put("logServerErrorDetail", "false");
        } else {
            defaults.put("LOCK_TIMEOUT", "10000");
            defaults.put("QUERY_CACHE_SIZE", "64");
            // H2's own trace file would quote the values of failed statements.
            defaults.put("TRACE_LEVEL_FILE", "0");
            if (isAutoServer()) {
                // Otherwise H2 serves the file on every address of the machine.
                System.getProperties().putIfAbsent("h2.bindAddress", "127.0.0.1");
            } else {
                // The node closes it, after its last write.
                defaults.put("DB_CLOSE_ON_EXIT", "FALSE");
            }
        }
        Properties properties = new Properties();
        defaults.forEach((name, value) -> {
            if (!has(name + "=")) {
                properties.setProperty(name, value);
            }
        });
        return new DriverDataSource(
                text, isPostgres() ? "org.postgresql.Driver" : "org.h2.Driver", properties, null, null);
    }

    private boolean isAutoServer() {
        return has("AUTO_SERVER=TRUE");
    }

    private boolean has(String parameter) {
        return text.toUpperCase(Locale.ROOT).contains(parameter.toUpperCase(Locale.ROOT));
    }

    @Override
    public String toString() {
        return text.split(isPostgres() ? "\\?" : ";", 2)[0];
    }
}

package waypost.storage;

import java.time.Duration;
import java.util.Optional;
import waypost.config.Setting;
import waypost.config.Values;

/** Where state is kept. */
public final class StorageSettings {
    public static final Setting<Optional<DatabaseUrl>> URL = Setting.optional("database.url", DatabaseUrl::new, """
            The database. Empty: an embedded H2 in the data folder, for this node alone. Several nodes share
            jdbc:postgresql://host/name?user=...&password=..., or on one machine jdbc:h2:/path/name;AUTO_SERVER=TRUE.""");

    public static final Setting<Duration> COMMIT_INTERVAL = Setting.duration("database.commit-interval", "20ms", """
            The least time between commits under load. Writes that arrive meanwhile share the next one, so a longer
            time costs less CPU and adds that much delay. Nothing is acknowledged before its commit.""");

    public static final Setting<Duration> TIMEOUT = Setting.of("database.timeout", "5s", StorageSettings::seconds, """
            How far writes may fall behind before new ones get 503. A connection that is silent for twice as long
            is given up.""");

    public static final Setting<Duration> LEASE = Setting.of(
            "database.lease",
            "10s",
            StorageSettings::seconds,
            "How long a node may stay silent before another on the same database takes over its work.");

    private StorageSettings() {}

    private static Duration seconds(String text) {
        Duration time = Values.duration(text);
        if (time.toSeconds() < 1 || time.toHours() > 0) {
            throw new IllegalArgumentException("expected a time of at least 1s and under an hour");
        }
        return time;
    }
}

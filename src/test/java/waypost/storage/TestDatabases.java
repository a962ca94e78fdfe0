package waypost.storage;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.UUID;

/** Real databases with all their tables, for unit tests. Listeners run on the thread that learns of the event. */
public final class TestDatabases {
    private TestDatabases() {}

    public static Storage inMemory() {
        return open(new DatabaseUrl("jdbc:h2:mem:" + UUID.randomUUID()));
    }

    public static Storage open(DatabaseUrl url) {
        return Storage.open(
                url,
                new Storage.Options(
                        "test",
                        Duration.ofMillis(2),
                        Duration.ofSeconds(10),
                        Runnable::run,
                        new SimpleMeterRegistry()));
    }
}

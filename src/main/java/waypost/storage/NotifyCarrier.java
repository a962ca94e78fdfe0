package waypost.storage;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Notices over PostgreSQL's LISTEN and NOTIFY. */
final class NotifyCarrier implements Notices.Carrier {
    private static final Logger LOG = LoggerFactory.getLogger(NotifyCarrier.class);
    private static final Duration PAUSE = Duration.ofMillis(500);

    private final DatabaseUrl url;
    private final DataSource source;
    private volatile boolean closed;
    private @Nullable Thread thread;

    NotifyCarrier(DatabaseUrl url, Duration silence) {
        this.url = url;
        this.source = url.source(silence);
    }

    @Override
    public void send(StatelessSession session, List<String> messages) {
        session.doWork(connection -> {
            try (PreparedStatement statement =
                    connection.prepareStatement("select pg_notify('waypost', message) from unnest(?) as message")) {
                statement.setArray(1, connection.createArrayOf("text", messages.toArray()));
                statement.execute();
            }
        });
    }

    @Override
    public void listen(Consumer<String> onMessage, Runnable onGap) {
        CompletableFuture<Void> listening = new CompletableFuture<>();
        Runnable onListening = () -> {
            if (!listening.complete(null)) {
                onGap.run();
            }
        };
        thread = Threads.named("database-listener").newThread(() -> {
            while (!closed) {
                receive(onListening, onMessage);
                listening.complete(null);
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        });
        thread.start();
        listening.join();
    }

    private void receive(Runnable onListening, Consumer<String> onMessage) {
        try (Connection connection = source.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("listen waypost");
            onListening.run();
            while (!closed) {
                PGNotification[] received =
                        connection.unwrap(PGConnection.class).getNotifications((int) PAUSE.toMillis());
                if (received == null || received.length == 0) {
                    // A cut cable looks like silence until something is sent.
                    statement.execute("select 1");
                } else {
                    Arrays.stream(received).map(PGNotification::getParameter).forEach(onMessage);
                }
            }
        } catch (SQLException | RuntimeException e) {
            LOG.debug("Not listening to {}: {}", url, Connections.firstLine(e, url));
        }
    }

    @Override
    public void close() {
        closed = true;
        if (thread != null) {
            LockSupport.unpark(thread);
            Threads.await(thread, PAUSE.multipliedBy(4));
        }
    }
}

package waypost.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import org.h2.api.ErrorCode;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.mvstore.MVStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.config.SettingsException;

/** What differs between the databases when a connection is opened or a commit is made to last. */
final class Connections {
    private static final Logger LOG = LoggerFactory.getLogger(Connections.class);

    private Connections() {}

    /** Opens a connection with no time limit, or says in one line why not. */
    static Connection open(DatabaseUrl url) {
        try {
            return url.source(Duration.ZERO).getConnection();
        } catch (SQLException | RuntimeException e) {
            if (isLocked(e)) {
                throw new SettingsException(
                        "The database " + url
                                + " is in use by another process: stop that one, or choose another --data folder",
                        e);
            }
            throw new SettingsException("Cannot open the database " + url + ": " + firstLine(e, url), e);
        }
    }

    /** The file holds password hashes, so only its owner may read it. */
    static void keepPrivate(Path database) {
        Path file = fileOf(database);
        try {
            Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        } catch (IOException | UnsupportedOperationException e) {
            LOG.warn("Cannot keep other users from reading {}: {}", file, e.toString());
        }
    }

    static Path fileOf(Path database) {
        return Path.of(database + ".mv.db");
    }

    static boolean isLocked(@Nullable Throwable failure) {
        return failure instanceof SQLException sql && sql.getErrorCode() == ErrorCode.DATABASE_ALREADY_OPEN_1;
    }

    static String firstLine(Throwable failure, DatabaseUrl url) {
        return String.valueOf(failure.getMessage())
                .replace(url.text(), url.toString())
                .lines()
                .findFirst()
                .orElse("");
    }

    /** Puts what is committed on the disk. PostgreSQL has done so by then; H2 would wait for up to half a second. */
    static void forceToDisk(Connection connection) throws SQLException {
        if (!connection.isWrapperFor(JdbcConnection.class)) {
            return;
        }
        if (connection.unwrap(JdbcConnection.class).getSession() instanceof SessionLocal local) {
            MVStore store = local.getDatabase().getStore().getMvStore();
            if (store.isPersistent()) {
                // CHECKPOINT SYNC would not wait for a write that H2's background thread has begun.
                store.commit();
                store.executeFilestoreOperation(store::sync);
            }
            return;
        }
        try (Statement statement = connection.createStatement()) {
            statement.execute("checkpoint sync");
        }
    }
}

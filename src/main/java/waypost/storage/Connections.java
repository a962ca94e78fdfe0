package waypost.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Optional;
import org.h2.api.ErrorCode;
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
            throw cannotOpen(url, e);
        }
    }

    /** Like {@link #open}, but refuses an H2 file that is damaged. */
    static Connection openSound(DatabaseUrl url) {
        try {
            return connectChecked(url);
        } catch (SQLException | IOException | RuntimeException e) {
            throw cannotOpen(url, e);
        }
    }

    /** @throws DamagedFileException if it is an H2 file that cannot be read, or has lost commits */
    static Connection connectChecked(DatabaseUrl url) throws SQLException, IOException {
        Optional<EmbeddedFile> file = url.file().map(EmbeddedFile::new);
        if (file.isPresent()) {
            file.get().checkBeforeOpening(url.isShared());
        }
        Connection connection = null;
        try {
            connection = url.source(Duration.ZERO).getConnection();
            MVStore store = EmbeddedFile.storeOf(connection);
            if (store != null) {
                EmbeddedFile.of(store).checkCommits(store);
            }
            if (url.exclusiveFile().isPresent()) {
                EmbeddedFile.readEveryRow(connection);
            }
            return connection;
        } catch (SQLException | IOException | RuntimeException e) {
            closeAfter(e, connection);
            Optional<DamagedFileException> damage = file.flatMap(found -> found.damageShownBy(e));
            if (damage.isPresent()) {
                throw damage.get();
            }
            throw e;
        }
    }

    private static void closeAfter(Exception failure, @Nullable Connection connection) {
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            failure.addSuppressed(e);
        }
    }

    static SettingsException cannotOpen(DatabaseUrl url, Exception failure) {
        if (failure instanceof DamagedFileException) {
            return new SettingsException(String.valueOf(failure.getMessage()), failure);
        }
        return new SettingsException(
                isLocked(failure)
                        ? "The database " + url
                                + " is in use by another process: stop that one, or choose another --data folder"
                        : "Cannot open the database " + url + ": " + firstLine(failure, url),
                failure);
    }

    /** The file holds password hashes, so only its owner may read it. */
    static void keepPrivate(Path database) {
        Path file = new EmbeddedFile(database).path();
        try {
            Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        } catch (IOException | UnsupportedOperationException e) {
            LOG.warn("Cannot keep other users from reading {}: {}", file, e.toString());
        }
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
        MVStore store = EmbeddedFile.storeOf(connection);
        if (store != null) {
            EmbeddedFile.of(store).sync(store);
        } else if (connection.isWrapperFor(JdbcConnection.class)
                && connection.unwrap(JdbcConnection.class).getSession().isRemote()) {
            try (Statement statement = connection.createStatement()) {
                statement.execute("checkpoint sync");
            }
        }
    }
}

package waypost.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import java.util.UUID;
import waypost.config.SettingsException;

/** Puts a backup's rows in place of a database's, in one transaction. Closed without a commit, it changes no row. */
public final class Restore implements AutoCloseable {
    private final DatabaseUrl url;
    private final Connection connection;

    /** Opens the database, unless a node is using it. */
    public Restore(DatabaseUrl url) {
        this.url = url;
        connection = Connections.openSound(url);
        try {
            String others = url.isPostgres()
                    ? "pg_stat_activity where datname = current_database() and application_name = 'waypost' and pid <> pg_backend_pid()"
                    : "information_schema.sessions where session_id <> session_id()";
            if (hasRows(others)) {
                throw new SQLException("a node is using it; stop every node first");
            }
        } catch (SQLException e) {
            close();
            throw failure(e);
        }
        url.exclusiveFile().ifPresent(Connections::keepPrivate);
    }

    /** Renames an H2 file that is damaged, so that a restore can make a new one. Returns its new name. */
    public static Optional<Path> setAsideIfDamaged(DatabaseUrl url) throws IOException {
        try {
            Connections.connectChecked(url).close();
            return Optional.empty();
        } catch (DamagedFileException e) {
            return Optional.of(new EmbeddedFile(url.file().orElseThrow(() -> e)).setAside());
        } catch (SQLException | RuntimeException e) {
            throw Connections.cannotOpen(url, e);
        }
    }

    /** Whether there is nothing in it to lose. */
    public boolean isEmpty() {
        try {
            for (String table : Dump.tables(connection)) {
                if (!"subscriber_revision".equals(table) && hasRows(table)) {
                    return false;
                }
            }
            return true;
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    public void load(InputStream backup) {
        try {
            Dump dump = new Dump(backup);
            Schema schema = new Schema(url);
            int newest = schema.newest();
            if (dump.version() > newest) {
                throw new IOException(
                        "the backup has schema version " + dump.version() + ", and this Waypost knows only " + newest);
            }
            schema.upgrade();
            if (dump.version() == newest) {
                dump.loadInto(connection);
            } else {
                loadOlder(dump);
            }
        } catch (SQLException | IOException e) {
            throw failure(e);
        }
    }

    /** The migrations run on a scratch copy, so that the real database changes in one step. */
    private void loadOlder(Dump dump) throws SQLException, IOException {
        DatabaseUrl scratch = new DatabaseUrl("jdbc:h2:mem:" + UUID.randomUUID());
        Path upgraded = Files.createTempFile("waypost-restore", ".json");
        try (Connection copy = Connections.open(scratch)) {
            new Schema(scratch).upgradeTo(dump.version());
            dump.loadInto(copy);
            copy.commit();
            new Schema(scratch).upgrade();
            try (OutputStream out = Files.newOutputStream(upgraded)) {
                Dump.write(copy, false, out);
            }
            try (InputStream in = Files.newInputStream(upgraded)) {
                new Dump(in).loadInto(connection);
            }
        } finally {
            Files.delete(upgraded);
        }
    }

    public void commit() {
        try {
            connection.commit();
            Connections.forceToDisk(connection);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    private boolean hasRows(String from) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("select 1 from " + from + " limit 1")) {
            return rows.next();
        }
    }

    private SettingsException failure(Exception cause) {
        return new SettingsException(
                "Cannot restore the database " + url + ": " + Connections.firstLine(cause, url), cause);
    }

    @Override
    public void close() {
        try (connection) {
            if (!connection.getAutoCommit()) {
                connection.rollback();
            }
        } catch (SQLException e) {
            throw failure(e);
        }
    }
}

package waypost.storage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import waypost.config.SettingsException;

/** Copies a database out, whether or not nodes are using it. */
public final class Backup {
    private Backup() {}

    public static void write(DatabaseUrl url, OutputStream out) {
        Optional<Path> file = url.exclusiveFile();
        file.map(database -> new EmbeddedFile(database).path())
                .filter(Files::notExists)
                .ifPresent(missing -> {
                    throw new SettingsException(
                            "There is no database at " + missing + ": name the node's folder with --data");
                });
        try {
            try (Connection connection = Connections.connectChecked(url)) {
                Dump.write(connection, url.isPostgres(), out);
            } catch (SQLException e) {
                if (file.isEmpty() || !Connections.isLocked(e)) {
                    throw e;
                }
                new Snapshot(file.get()).fetch(out);
            }
        } catch (SQLException | IOException e) {
            throw new SettingsException("Cannot back up the database " + url + ": " + Connections.firstLine(e, url), e);
        }
    }
}

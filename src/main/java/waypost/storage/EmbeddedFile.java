package waypost.storage;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.h2.api.ErrorCode;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An H2 file. When its newest chunks are damaged, H2 falls back to older ones and says nothing. So the commits are
 * counted both in the file and in a small one beside it, which is written later and so can lag, but never lead.
 */
final class EmbeddedFile {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedFile.class);
    private static final String SUFFIX = ".mv.db";
    private static final String MAP = "waypost";
    private static final String COMMITS = "commits";

    private final Path file;
    private final Path countFile;

    /** @param database the path without H2's suffix */
    EmbeddedFile(Path database) {
        file = Path.of(database + SUFFIX);
        countFile = Path.of(database + ".commits");
    }

    Path path() {
        return file;
    }

    /** The store behind a connection, if this process has its file open. */
    static @Nullable MVStore storeOf(Connection connection) throws SQLException {
        if (connection.isWrapperFor(JdbcConnection.class)
                && connection.unwrap(JdbcConnection.class).getSession() instanceof SessionLocal local) {
            MVStore store = local.getDatabase().getStore().getMvStore();
            return store.isPersistent() ? store : null;
        }
        return null;
    }

    static EmbeddedFile of(MVStore store) {
        String name = store.getFileStore().getFileName().replaceFirst("^(\\w{2,}:)+", "");
        return new EmbeddedFile(Path.of(name.substring(0, name.length() - SUFFIX.length())));
    }

    /** Puts what is committed on the disk, and counts it. */
    void sync(MVStore store) throws SQLException {
        Map<String, Long> counts = store.openMap(MAP);
        synchronized (counts) {
            long commits = counts.getOrDefault(COMMITS, 0L) + 1;
            counts.put(COMMITS, commits);
            // CHECKPOINT SYNC would not wait for a write that H2's background thread has begun.
            store.commit();
            store.executeFilestoreOperation(store::sync);
            try {
                // In place and at one width, so that a crash leaves the old count or the new.
                Files.writeString(
                        countFile,
                        String.format(Locale.ROOT, "%019d\n", commits),
                        StandardOpenOption.CREATE,
                        StandardOpenOption.WRITE);
            } catch (IOException e) {
                throw new SQLException("Cannot write " + countFile + ": " + e, "58030", e);
            }
        }
    }

    /** Looks at the file before H2 does, which would make a new database of an empty or missing one. */
    void checkBeforeOpening(boolean isShared) throws IOException {
        // Another node may be making a shared one at this moment.
        if (!isShared && Files.exists(file) && Files.size(file) == 0) {
            throw damaged("it is empty", "To start with no subscribers, delete it", null);
        }
        if (Files.notExists(file) && Files.deleteIfExists(countFile)) {
            LOG.warn("The database file {} is gone, so a new and empty one takes its place", file);
        }
    }

    void checkCommits(MVStore store) throws IOException {
        Map<String, Long> counts = store.openMap(MAP);
        synchronized (counts) {
            long expected = countedBeside();
            long lost = expected - counts.getOrDefault(COMMITS, 0L);
            if (lost > 0) {
                throw damaged(
                        "it has gone back, and lacks the last " + lost + " of its " + expected + " commits",
                        "To go on with what is left, delete " + countFile
                                + ": recent subscribers may be missing, and SIMs will resynchronise",
                        null);
            }
        }
    }

    /** H2 finds a damaged page only when it comes to read it. */
    static void readEveryRow(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String table : Dump.tables(connection)) {
                // The condition keeps H2 from answering with a stored count.
                statement.execute("select count(*) from " + table + " use index () where rand() < 1");
            }
        }
    }

    /** What to throw if a failure of H2 shows that the file is damaged. */
    Optional<DamagedFileException> damageShownBy(Exception failure) {
        for (Throwable cause = failure; cause != null && Files.isWritable(file); cause = cause.getCause()) {
            if ((cause instanceof SQLException sql && sql.getErrorCode() == ErrorCode.FILE_CORRUPTED_1)
                    || (cause instanceof MVStoreException store
                            && store.getErrorCode() != DataUtils.ERROR_FILE_LOCKED
                            && store.getErrorCode() != DataUtils.ERROR_WRITING_FAILED)) {
                return Optional.of(damaged("H2 cannot read it", "To start with no subscribers, delete it", failure));
            }
        }
        return Optional.empty();
    }

    /** Renames the file, and returns where it now is. */
    Path setAside() throws IOException {
        String time = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString().replaceAll("[-:]", "");
        Path aside = Files.move(file, Path.of(file + ".damaged-" + time));
        Files.deleteIfExists(countFile);
        return aside;
    }

    /** Zero if there is no count, as after a power cut that came before its first write. */
    private long countedBeside() throws IOException {
        try {
            return Long.parseLong(new String(Files.readAllBytes(countFile), US_ASCII).strip());
        } catch (NoSuchFileException | NumberFormatException none) {
            return 0;
        }
    }

    private DamagedFileException damaged(String sign, String otherWay, @Nullable Exception cause) {
        return new DamagedFileException(
                "The database file " + file + " is damaged: " + sign
                        + ". Restore a backup with `waypost restore --replace FILE`, which keeps this file aside. "
                        + otherWay,
                cause);
    }
}

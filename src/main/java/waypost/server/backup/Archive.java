package waypost.server.backup;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A backup file, open for reading. */
final class Archive implements Closeable {
    private final ZipFile zip;

    Archive(Path file) throws IOException {
        zip = new ZipFile(file.toFile());
    }

    /** ZipFile itself never looks at the checksums. */
    void verify() throws IOException {
        if (names(NodeState.DATABASES).isEmpty()) {
            throw new ZipException("it holds no database");
        }
        for (ZipEntry entry : zip.stream().toList()) {
            try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                in.transferTo(OutputStream.nullOutputStream());
                if (in.getChecksum().getValue() != entry.getCrc()) {
                    throw new ZipException(entry.getName() + " does not match its checksum");
                }
            }
        }
    }

    /** The names of the entries in a folder, without that folder. */
    List<String> names(String folder) {
        return zip.stream()
                .map(ZipEntry::getName)
                .filter(name -> name.startsWith(folder) && name.length() > folder.length())
                .map(name -> name.substring(folder.length()))
                .sorted()
                .toList();
    }

    InputStream open(String name) throws IOException {
        return zip.getInputStream(zip.getEntry(name));
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}

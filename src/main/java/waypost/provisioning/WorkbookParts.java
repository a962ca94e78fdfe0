package waypost.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.input.BoundedInputStream;
import waypost.xml.XmlElement;

/** The XML files inside an .xlsx, which is a zip archive (ECMA-376 part 2). */
final class WorkbookParts implements Closeable {
    static final long MOST_BYTES = 256 << 20;

    private final ZipFile zip;

    WorkbookParts(Upload file) throws IOException {
        Path copy = Files.createTempFile("waypost-import", null);
        try (InputStream in = file.open();
                OutputStream out = Files.newOutputStream(copy)) {
            in.transferTo(out);
            zip = new ZipFile(copy.toFile(), ZipFile.OPEN_READ | ZipFile.OPEN_DELETE);
        } finally {
            Files.deleteIfExists(copy);
        }
    }

    /** ZipFile checks neither the sizes that the archive states, nor its checksums. */
    void verify() throws IOException {
        long left = MOST_BYTES;
        for (ZipEntry entry : zip.stream().toList()) {
            try (CheckedInputStream checked = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                left -= BoundedInputStream.builder()
                        .setInputStream(checked)
                        .setMaxCount(left + 1)
                        .get()
                        .transferTo(OutputStream.nullOutputStream());
                if (left < 0) {
                    throw tooLarge();
                }
                if (checked.getChecksum().getValue() != entry.getCrc()) {
                    throw new ZipException("wrong checksum");
                }
            }
        }
    }

    static BadInput tooLarge() {
        return new BadInput(0, "", "The workbook unpacks to over " + (MOST_BYTES >> 20) + " MB: split it.");
    }

    /**
     * Reads the elements of one name in a part, if there is such a part.
     *
     * @param taker returns whether it wants another
     */
    void read(String part, String element, Predicate<XmlElement> taker) throws IOException {
        ZipEntry entry = zip.getEntry(part);
        if (entry == null) {
            return;
        }
        try (XmlRecords xml = new XmlRecords(new TextReader(new InputStreamReader(zip.getInputStream(entry), UTF_8)))) {
            XmlElement found = xml.next(element);
            while (found != null && taker.test(found)) {
                found = xml.next(element);
            }
        }
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}

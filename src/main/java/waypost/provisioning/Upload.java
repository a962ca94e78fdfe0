package waypost.provisioning;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.HexFormat;
import org.apache.commons.io.input.CloseShieldInputStream;

/** A file that can be read several times without being in memory. It holds secrets, so on Unix its copy has no name. */
final class Upload implements Closeable {
    private final FileChannel copy;

    Upload() throws IOException {
        copy = FileChannel.open(Files.createTempFile("waypost-import", null), READ, WRITE, DELETE_ON_CLOSE);
    }

    void fill(InputStream content) throws IOException {
        content.transferTo(Channels.newOutputStream(copy));
    }

    /** From the start. Only one stream may be in use at a time. */
    InputStream open() throws IOException {
        return CloseShieldInputStream.wrap(Channels.newInputStream(copy.position(0)));
    }

    /** The first four bytes, in hex. */
    String signature() throws IOException {
        try (InputStream in = open()) {
            return HexFormat.of().formatHex(in.readNBytes(4));
        }
    }

    @Override
    public void close() throws IOException {
        copy.close();
    }
}

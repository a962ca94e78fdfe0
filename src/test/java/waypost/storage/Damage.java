package waypost.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import waypost.hss.store.TestHss;

/** What a full disk, a bad copy or a failing card does to an H2 file. */
public enum Damage {
    CUT_IN_HALF(bytes -> Arrays.copyOf(bytes, bytes.length / 2)),
    END_ZEROED(bytes -> Arrays.copyOf(Arrays.copyOf(bytes, bytes.length - 8192), bytes.length)),
    EMPTIED(bytes -> new byte[0]),
    ALL_ZEROED(bytes -> new byte[bytes.length]);

    private final UnaryOperator<byte[]> change;

    Damage(UnaryOperator<byte[]> change) {
        this.change = change;
    }

    /**
     * Adds subscribers, and damages the file as a crash then leaves it, with the newest commit at its end. Closing it
     * would move its chunks, and its end may then hold nothing to lose. Returns the file.
     */
    public Path doAfterWritesTo(DatabaseUrl url) throws IOException {
        Path file = new EmbeddedFile(url.file().orElseThrow()).path();
        byte[] crashed;
        try (Storage database = TestDatabases.open(url)) {
            TestHss hss = TestHss.on(database);
            IntStream.range(0, 20).forEach(i -> hss.add("user" + i));
            crashed = Files.readAllBytes(file);
        }
        return Files.write(file, change.apply(crashed));
    }
}

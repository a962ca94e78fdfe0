package waypost.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.UnaryOperator;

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

    /** Returns the file. */
    public Path doTo(DatabaseUrl url) throws IOException {
        Path file = new EmbeddedFile(url.file().orElseThrow()).path();
        return Files.write(file, change.apply(Files.readAllBytes(file)));
    }
}

package waypost.storage;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An H2 file cannot be read, or has lost commits. The message says what to do. */
final class DamagedFileException extends IOException {
    private static final long serialVersionUID = 1L;

    DamagedFileException(String message, @Nullable Exception cause) {
        super(message, cause);
    }
}

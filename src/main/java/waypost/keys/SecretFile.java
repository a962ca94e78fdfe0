package waypost.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Objects;
import waypost.config.SettingsException;

/** A secret that is made on first use, and kept in a file that only its owner reads. */
public final class SecretFile {
    private static final int SECRET_BYTES = 24;

    private SecretFile() {}

    public static String readOrCreate(Path file) {
        try {
            if (!Files.exists(file)) {
                create(file.toAbsolutePath());
            }
            String secret = Files.readString(file).strip();
            if (secret.isEmpty()) {
                throw new SettingsException(file + " is empty: restore it, or delete it to have a new one made");
            }
            return secret;
        } catch (IOException e) {
            throw new SettingsException("Cannot use " + file + ": " + e, e);
        }
    }

    private static void create(Path file) throws IOException {
        byte[] secret = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(secret);
        Path folder = Files.createDirectories(Objects.requireNonNull(file.getParent()));
        // A temporary file is private to its owner, and the move makes the whole secret appear at once.
        Path draft = Files.createTempFile(folder, "secret", ".new");
        try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            channel.write(UTF_8.encode(HexFormat.of().formatHex(secret) + "\n"));
            channel.force(true);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}

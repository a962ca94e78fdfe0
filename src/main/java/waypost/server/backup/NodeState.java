package waypost.server.backup;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import waypost.config.Settings;
import waypost.hss.HssSettings;
import waypost.storage.DatabaseUrl;

/** What a backup covers: a node's databases by name, and the secrets in its data folder. */
record NodeState(Map<String, DatabaseUrl> databases, Path dataFolder) {
    static final String DATABASES = "databases/";
    static final String SECRETS = "secrets/";

    private static final Pattern SECRET_NAME = Pattern.compile("[\\w-]+\\.(secret|token)");

    /** Fills a file. */
    interface Content {
        void writeTo(Path file) throws IOException;
    }

    static NodeState of(Settings settings, Path dataFolder) {
        Map<String, DatabaseUrl> databases = new TreeMap<>();
        databases.put(HssSettings.MAIN, DatabaseUrl.of(settings, dataFolder));
        settings.get(HssSettings.DATABASES).forEach(extra -> databases.put(extra.getKey(), extra.getValue()));
        return new NodeState(databases, dataFolder);
    }

    static boolean isSecret(String fileName) {
        return SECRET_NAME.matcher(fileName).matches();
    }

    List<Path> secrets() throws IOException {
        if (!Files.isDirectory(dataFolder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(dataFolder)) {
            return files.filter(file -> isSecret(file.getFileName().toString()))
                    .sorted()
                    .toList();
        }
    }

    /** The file appears whole and on disk, or not at all, and only its owner can read it. */
    static void writePrivately(Path file, Content content) throws IOException {
        Path folder = Files.createDirectories(
                Objects.requireNonNull(file.toAbsolutePath().getParent()));
        Path draft = Files.createTempFile(folder, "waypost", ".part");
        try {
            content.writeTo(draft);
            try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                channel.force(true);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}

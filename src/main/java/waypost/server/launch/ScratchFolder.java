package waypost.server.launch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder for nodes that are only being shown. It goes, with the nodes, also when this process is stopped. */
public final class ScratchFolder implements AutoCloseable {
    private final Path path;

    public ScratchFolder(String prefix) throws IOException {
        path = Files.createTempDirectory(prefix);
        Runtime.getRuntime().addShutdownHook(new Thread(this::close, "remove-scratch-folder"));
    }

    public Path path() {
        return path;
    }

    @Override
    public synchronized void close() {
        Children.stopAll();
        if (!Files.exists(path)) {
            return;
        }
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

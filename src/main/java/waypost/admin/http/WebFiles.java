package waypost.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The files of the web application, by their path from its root. */
@FunctionalInterface
public interface WebFiles {

    @Nullable
    InputStream open(String path);

    default Optional<String> find(String path) {
        try (InputStream in = open(path)) {
            return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    default String read(String path) {
        return find(path).orElseThrow(() -> new IllegalStateException("The WAR has no " + path));
    }
}

package waypost.server.client;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code subscriber export}. */
@Command(name = "export", description = "Writes all subscribers as CSV, without their secrets.")
final class ExportCommand extends ClientCommand {
    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Default: standard output")
    private @Nullable Path file;

    @Override
    public void run() {
        deliver(node.download("exports/subscribers"), file);
    }
}

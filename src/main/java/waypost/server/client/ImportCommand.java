package waypost.server.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import waypost.admin.service.Imports;
import waypost.provisioning.ImportReport;
import waypost.trace.export.TextLadder;

/** {@code subscriber import}. */
@Command(
        name = "import",
        description = "Imports CSV, .xlsx, Cx XML, or the subscribers of Open5GS, PyHSS or srsRAN: all, or nothing.")
final class ImportCommand extends ClientCommand {
    private static final long PROGRESS_SECONDS = 2;

    @Parameters(paramLabel = "FILE")
    private Path file;

    @Option(names = "--dry-run", description = "Checks the file, and stores nothing.")
    private boolean dryRun;

    @Override
    public void run() {
        HttpResponse<byte[]> response = upload(LocalFiles.read(file));
        for (JsonNode problem : Connection.problemIn(response).path("problems")) {
            String column = problem.path("column").asText();
            warn(file + ":" + problem.path("line") + ": " + (column.isEmpty() ? "" : column + ": ")
                    + problem.path("message").asText());
        }
        ImportReport report = Connection.read(Connection.succeeded(response), ImportReport.class);
        report.warnings().forEach(this::warn);
        out().println("Read as " + report.format() + ": " + report.created() + " new, " + report.replaced()
                + " changed." + (dryRun ? " Nothing was stored." : ""));
    }

    private HttpResponse<byte[]> upload(byte[] content) {
        ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();
        var unused =
                ticker.scheduleWithFixedDelay(this::showProgress, PROGRESS_SECONDS, PROGRESS_SECONDS, TimeUnit.SECONDS);
        try {
            return node.send("POST", "subscribers/import?dryRun=" + dryRun, content);
        } finally {
            ticker.shutdownNow();
        }
    }

    private void showProgress() {
        Imports.State state = node.get("imports/current", Imports.State.class);
        if (state.total() > 0) {
            warn(state.done() + " of " + state.total() + " rows");
        }
    }

    private void warn(String line) {
        err().println(TextLadder.printable(line));
    }
}

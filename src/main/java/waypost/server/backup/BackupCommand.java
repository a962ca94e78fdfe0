package waypost.server.backup;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.keys.KeySettings;
import waypost.server.SettingsOptions;
import waypost.storage.Backup;
import waypost.storage.DatabaseUrl;

/** Writes a node's state into one zip file. */
@Command(name = "backup", description = "Writes a node's databases and secrets to one file. The node may be running.")
public final class BackupCommand implements Callable<Integer> {
    @Mixin
    private SettingsOptions options;

    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE", description = "The zip file to write.")
    private Path file;

    @Option(names = "--replace", description = "Overwrites FILE if it exists.")
    private boolean replace;

    @Override
    public Integer call() {
        if (Files.exists(file) && !replace) {
            throw new SettingsException(file + " exists: choose another name, or add --replace");
        }
        Settings settings = options.settings();
        NodeState state = NodeState.of(settings, options.dataFolder());
        PrintWriter out = command.commandLine().getOut();
        try {
            List<Path> secrets = state.secrets();
            NodeState.writePrivately(file, draft -> write(state, secrets, draft));
            out.println("Wrote " + file + ". Databases: "
                    + String.join(", ", state.databases().keySet()) + ". Secrets: "
                    + (secrets.isEmpty()
                            ? "none"
                            : secrets.stream()
                                    .map(secret -> secret.getFileName().toString())
                                    .collect(Collectors.joining(", ")))
                    + ". Keep it as safe as the node itself.");
            if (secrets.isEmpty() || !settings.get(KeySettings.SECRETS).isEmpty()) {
                out.println("Secrets from the settings are not in it: SIM keys open only with the same keys.secrets.");
            }
        } catch (IOException e) {
            throw new SettingsException("Cannot write " + file + ": " + e, e);
        }
        out.flush();
        return 0;
    }

    private static void write(NodeState state, List<Path> secrets, Path draft) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(draft)))) {
            for (Map.Entry<String, DatabaseUrl> database : state.databases().entrySet()) {
                zip.putNextEntry(new ZipEntry(NodeState.DATABASES + database.getKey()));
                Backup.write(database.getValue(), zip);
            }
            for (Path secret : secrets) {
                zip.putNextEntry(new ZipEntry(NodeState.SECRETS + secret.getFileName()));
                Files.copy(secret, zip);
            }
        }
    }
}

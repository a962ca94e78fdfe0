package waypost.server.backup;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.zip.ZipException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import waypost.config.SettingsException;
import waypost.hss.HssSettings;
import waypost.server.SettingsOptions;
import waypost.storage.DatabaseUrl;
import waypost.storage.Restore;

/** Puts a backup in place. Every check, and all the loading, comes before the first commit. */
@Command(name = "restore", description = "Restores a backup into H2 or PostgreSQL. Stop the nodes first.")
public final class RestoreCommand implements Callable<Integer> {
    @Mixin
    private SettingsOptions options;

    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE", description = "A file that the backup command wrote.")
    private Path file;

    @Option(names = "--replace", description = "Replaces the data and secrets that are there.")
    private boolean replace;

    @Override
    public Integer call() {
        NodeState state = NodeState.of(options.settings(), options.dataFolder());
        try (Archive archive = new Archive(file)) {
            archive.verify();
            List<String> names = archive.names(NodeState.DATABASES);
            if (!names.equals(List.copyOf(state.databases().keySet()))) {
                throw new SettingsException("The backup holds the databases " + names + ", but the settings name "
                        + state.databases().keySet() + ": set " + HssSettings.DATABASES.key() + " to match");
            }
            restore(archive, state, secrets(archive, state.dataFolder()));
        } catch (NoSuchFileException e) {
            throw new SettingsException("There is no file " + e.getFile(), e);
        } catch (ZipException e) {
            throw new SettingsException(file + " is damaged, or is no Waypost backup: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new SettingsException("Cannot restore " + file + ": " + e, e);
        }
        command.commandLine().getOut().println("Restored " + file + ". The node can be started.");
        return 0;
    }

    private void restore(Archive archive, NodeState state, Map<Path, byte[]> secrets) throws IOException {
        List<Restore> open = new ArrayList<>();
        try {
            for (Map.Entry<String, DatabaseUrl> database : state.databases().entrySet()) {
                if (replace) {
                    Restore.setAsideIfDamaged(database.getValue())
                            .ifPresent(aside -> command.commandLine()
                                    .getOut()
                                    .println("The database file was damaged, and is kept as " + aside + "."));
                }
                Restore restore = new Restore(database.getValue());
                open.add(restore);
                if (!replace && !restore.isEmpty()) {
                    throw new SettingsException(
                            "The database " + database.getValue() + " holds data: add --replace to lose it");
                }
                try (InputStream in = archive.open(NodeState.DATABASES + database.getKey())) {
                    restore.load(in);
                }
            }
            open.forEach(Restore::commit);
            for (Map.Entry<Path, byte[]> secret : secrets.entrySet()) {
                NodeState.writePrivately(secret.getKey(), draft -> Files.write(draft, secret.getValue()));
            }
        } finally {
            open.forEach(Restore::close);
        }
    }

    private Map<Path, byte[]> secrets(Archive archive, Path dataFolder) throws IOException {
        Map<Path, byte[]> secrets = new TreeMap<>();
        for (String name : archive.names(NodeState.SECRETS)) {
            if (!NodeState.isSecret(name)) {
                throw new ZipException("it holds a secret of an unknown kind");
            }
            Path target = dataFolder.resolve(name);
            try (InputStream in = archive.open(NodeState.SECRETS + name)) {
                byte[] secret = in.readAllBytes();
                if (!replace && Files.exists(target) && !Arrays.equals(secret, Files.readAllBytes(target))) {
                    throw new SettingsException(target + " is not the backup's secret: add --replace to lose it");
                }
                secrets.put(target, secret);
            }
        }
        return secrets;
    }
}

package waypost.server.backup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import picocli.CommandLine;
import waypost.config.SettingsException;
import waypost.hss.Subscriber;
import waypost.hss.store.TestHss;
import waypost.keys.SecretFile;
import waypost.storage.Damage;
import waypost.storage.DatabaseUrl;
import waypost.storage.Engine;
import waypost.storage.Storage;
import waypost.storage.TestDatabases;

class BackupIT {
    @TempDir
    Path folder;

    /** What the command printed, or why it refused. */
    private String run(Object command, DatabaseUrl url, String... more) {
        StringWriter out = new StringWriter();
        List<String> arguments = new ArrayList<>(List.of(
                folder.resolve("backup.zip").toString(),
                "--data",
                folder.resolve("data").toString(),
                "--set",
                "database.url=" + url.text()));
        arguments.addAll(List.of(more));
        new CommandLine(command)
                .setOut(new PrintWriter(out))
                .setExecutionExceptionHandler((refusal, line, parsed) -> {
                    out.write(((SettingsException) refusal).getMessage());
                    return 1;
                })
                .execute(arguments.toArray(String[]::new));
        return out.toString();
    }

    private static List<String> subscribersAfterAdding(DatabaseUrl url, String... names) {
        try (Storage database = TestDatabases.open(url)) {
            TestHss hss = TestHss.on(database);
            Stream.of(names).forEach(hss::add);
            return hss.subscribers().search("", 0, 9).items().stream()
                    .map(Subscriber::privateId)
                    .toList();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "POSTGRESQL"})
    void restoresDataAndSecretsButReplacesNothingUnasked(Engine engine) throws IOException {
        DatabaseUrl url = engine.create();
        Path secret = folder.resolve("data/network.secret");
        String original = SecretFile.readOrCreate(secret);
        subscribersAfterAdding(url, "alice");
        assertThat(run(new BackupCommand(), url)).startsWith("Wrote");
        assertThat(run(new BackupCommand(), url)).contains("exists");
        subscribersAfterAdding(url, "bob");

        assertThat(run(new RestoreCommand(), url)).contains("holds data");
        Files.writeString(secret, "another");
        assertThat(run(new RestoreCommand(), url)).contains("is not the backup's secret");
        assertThat(subscribersAfterAdding(url)).containsExactly("alice@ims.test", "bob@ims.test");

        assertThat(run(new RestoreCommand(), url, "--replace")).startsWith("Restored");
        assertThat(subscribersAfterAdding(url, "carol")).containsExactly("alice@ims.test", "carol@ims.test");
        assertThat(SecretFile.readOrCreate(secret)).isEqualTo(original);
    }

    @ParameterizedTest
    @EnumSource
    void setsADamagedFileAsideAndRestores(Damage damage) throws IOException {
        DatabaseUrl url = Engine.H2.create();
        subscribersAfterAdding(url, "alice");
        run(new BackupCommand(), url);
        Path file = damage.doAfterWritesTo(url);

        assertThat(run(new RestoreCommand(), url)).contains("is damaged", "--replace");
        assertThat(run(new RestoreCommand(), url, "--replace"))
                .contains("is kept as " + file + ".damaged-", "Restored");
        assertThat(file.getParent()).isDirectoryContaining("glob:**.damaged-*");
        assertThat(subscribersAfterAdding(url)).containsExactly("alice@ims.test");
    }

    @Test
    void refusesAMissingDatabaseAndADamagedBackup() throws IOException {
        DatabaseUrl url = Engine.H2.create();
        assertThat(run(new BackupCommand(), url)).contains("There is no database");
        assertThat(run(new RestoreCommand(), url)).contains("There is no file");
        subscribersAfterAdding(url, "alice");
        run(new BackupCommand(), url);
        byte[] bytes = Files.readAllBytes(folder.resolve("backup.zip"));
        bytes[bytes.length / 2] ^= 1;
        Files.write(folder.resolve("backup.zip"), bytes);
        assertThat(run(new RestoreCommand(), url, "--replace")).contains("is damaged");
        assertThat(subscribersAfterAdding(url)).containsExactly("alice@ims.test");
    }
}

package waypost.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.config.SettingsException;
import waypost.hss.store.TestHss;

class DamagedFileIT {
    private final DatabaseUrl url = Engine.H2.create();
    private final Path file = new EmbeddedFile(url.file().orElseThrow()).path();
    private final Path copy = file.resolveSibling("copy");

    private int countAfterAdding(String... names) {
        try (Storage database = TestDatabases.open(url)) {
            TestHss hss = TestHss.on(database);
            for (String name : names) {
                hss.add(name);
            }
            return hss.subscribers().count();
        }
    }

    @ParameterizedTest
    @EnumSource
    void isRefusedAtEveryStartAndByBackup(Damage damage) throws IOException {
        damage.doAfterWritesTo(url);

        for (int start = 0; start < 3; start++) {
            assertThatThrownBy(() -> TestDatabases.open(url))
                    .isInstanceOf(SettingsException.class)
                    .hasMessageContainingAll(file + " is damaged", "restore --replace")
                    .hasMessageNotContaining("\n");
        }
        assertThatThrownBy(() -> Backup.write(url, OutputStream.nullOutputStream()))
                .hasMessageContaining("is damaged");
    }

    @Test
    void anOlderCopyIsUsedOnceTheOperatorDoesAsTheMessageSays() throws IOException {
        countAfterAdding("alice");
        Files.copy(file, copy);
        countAfterAdding("bob");
        Files.move(copy, file, StandardCopyOption.REPLACE_EXISTING);

        Path count = file.resolveSibling("waypost.commits");
        assertThatThrownBy(this::countAfterAdding).hasMessageContainingAll("has gone back", "delete " + count);
        Files.delete(count);
        assertThat(countAfterAdding()).isOne();

        Files.delete(file);
        assertThat(countAfterAdding()).isZero();
    }
}

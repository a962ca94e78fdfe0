package waypost.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static waypost.hss.store.TestHss.id;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.auth.DigestAlgorithm;
import waypost.config.SettingsException;
import waypost.hss.Hss;
import waypost.hss.store.Card;
import waypost.hss.store.TestHss;

class UpgradeIT {
    /** Rows as the first version wrote them: alice with the password "secret" and a SIM, registered. */
    private static InputStream firstVersion() {
        return UpgradeIT.class.getResourceAsStream("/backups/version-1.json");
    }

    private static void assertServesAlice(DatabaseUrl url) {
        try (Storage database = TestDatabases.open(url)) {
            Hss hss = TestHss.on(database).hss();
            assertThat(hss.locate(id("tel:+12125550101")).join().orElseThrow().server())
                    .isEqualTo("sip:scscf@127.0.0.1:5060;lr");
            assertThat(hss.digest(id("alice")).join().orElseThrow().ha1("alice", "SHA-256"))
                    .isEqualTo(DigestAlgorithm.SHA_256.ha1("alice", "ims.test", "secret"));
            assertThat(Card.accepts(hss.vector(id("alice"), null, null).join())).isEqualTo(64);
        }
    }

    private static String contents(DatabaseUrl url) {
        ByteArrayOutputStream dump = new ByteArrayOutputStream();
        Backup.write(url, dump);
        return dump.toString(UTF_8);
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "POSTGRESQL"})
    void opensAStoredDatabaseOfEachVersion(Engine engine) throws SQLException, IOException {
        int newest = new Schema(engine.create()).newest();
        for (int version = 1; version <= newest; version++) {
            DatabaseUrl url = engine.create();
            try (Connection connection = Connections.open(url)) {
                new Schema(url).upgradeTo(1);
                new Dump(firstVersion()).loadInto(connection);
                connection.commit();
                new Schema(url).upgradeTo(version);
            }
            assertThat(contents(url)).startsWith("{\"schema\":" + version + "}");
            assertServesAlice(url);
            assertThat(contents(url)).startsWith("{\"schema\":" + newest + "}");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "POSTGRESQL"})
    void restoresABackupOfAnOlderVersion(Engine engine) {
        DatabaseUrl url = engine.create();
        try (Restore restore = new Restore(url)) {
            restore.load(firstVersion());
            restore.commit();
        }
        assertServesAlice(url);
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "POSTGRESQL"})
    void refusesANewerDatabaseUntouched(Engine engine) throws SQLException {
        DatabaseUrl url = engine.create();
        try (Connection connection = Connections.open(url)) {
            new Schema(url).upgradeTo(1);
            connection.createStatement().execute("""
                    insert into "flyway_schema_history"
                    ("installed_rank", "version", "description", "type", "script", "installed_by", "execution_time", "success")
                    values (99, '999', 'future', 'SQL', 'V999__future.sql', 'test', 0, true)""");
        }
        String before = contents(url);
        assertThatThrownBy(() -> TestDatabases.open(url))
                .isInstanceOf(SettingsException.class)
                .hasMessageContaining("has schema version 999");
        assertThat(contents(url)).isEqualTo(before);
    }
}

package waypost.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.hss.store.TestHss.id;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.hss.store.TestHss;
import waypost.sms.pdu.SmsAddress;
import waypost.sms.pdu.SmsSubmit;
import waypost.sms.pdu.UserData;
import waypost.sms.queue.QueuePolicy;
import waypost.sms.queue.Queues;
import waypost.sms.queue.Submission;

class SmsUpgradeIT {
    private static final int LAST_WITHOUT_SMS = 5;
    private static final String ALICE = "sip:alice@ims.test";

    private static Queues queuesIn(Storage database) {
        Duration minute = Duration.ofMinutes(1);
        return new Queues(
                database, new LoneNode("here"), new QueuePolicy(9, 9, 9, minute, minute, minute), Clock.systemUTC());
    }

    @ParameterizedTest
    @CsvSource({"H2, POSTGRESQL", "POSTGRESQL, H2"})
    void anOlderDatabaseGainsAQueueWhichABackupCarries(Engine from, Engine to) throws SQLException, IOException {
        DatabaseUrl older = from.create();
        try (Connection connection = Connections.open(older)) {
            new Schema(older).upgradeTo(1);
            new Dump(SmsUpgradeIT.class.getResourceAsStream("/backups/version-1.json")).loadInto(connection);
            connection.commit();
            new Schema(older).upgradeTo(LAST_WITHOUT_SMS);
        }
        ByteArrayOutputStream backup = new ByteArrayOutputStream();
        try (Storage database = TestDatabases.open(older)) {
            SmsAddress name = SmsAddress.parse("Lab");
            SmsSubmit text = SmsSubmit.of(name, UserData.split("Hi😀\0", 0).get(0));
            queuesIn(database)
                    .submit(new Submission("", name, ALICE, List.of(text), "", ""))
                    .join();
            Backup.write(older, backup);
        }

        DatabaseUrl restored = to.create();
        try (Restore restore = new Restore(restored)) {
            restore.load(new ByteArrayInputStream(backup.toByteArray()));
            restore.commit();
        }
        try (Storage database = TestDatabases.open(restored)) {
            assertThat(TestHss.on(database).hss().profile(id("alice")).join()).isPresent();
            assertThat(queuesIn(database)
                            .next(ALICE, true, false)
                            .join()
                            .orElseThrow()
                            .text())
                    .isEqualTo("Hi😀\0");
        }
    }
}

package waypost.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.trace.Script.ALICE;
import static waypost.trace.Script.PCSCF;
import static waypost.trace.Script.SCSCF;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.reflect.Proxy;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.sip.SipRequest;
import waypost.storage.Database;
import waypost.storage.Storage;
import waypost.storage.TestDatabases;
import waypost.trace.Script;

class RecordWriterTest {
    private static final Instant NOW = Instant.parse("2030-01-31T12:00:00Z");

    private final Storage storage = TestDatabases.inMemory();

    @AfterEach
    void close() {
        storage.close();
    }

    private static RecordWriter writer(Script script, Database database) {
        return new RecordWriter(
                script.buffer,
                database,
                Duration.ofDays(30),
                Clock.fixed(NOW, ZoneOffset.UTC),
                new SimpleMeterRegistry());
    }

    private List<CallRecord> stored() {
        return new CallRecords(storage)
                .find(new CallRecords.Query("", List.of(), null, null, Instant.EPOCH, NOW.plusSeconds(1)), 0, 100);
    }

    @Test
    void recordsOlderThanTheSetDaysAreDeleted() {
        for (int age : List.of(31, 29)) {
            Script past = new Script(NOW.minus(Duration.ofDays(age)));
            RecordWriter writer = writer(past, storage);
            past.exchange(Script.invite(age + " days"), 486);
            writer.close();
        }

        RecordWriter sweeping = writer(new Script(NOW), storage);

        await().until(() -> stored().size() == 1);
        sweeping.close();
        assertThat(stored().get(0).callId()).isEqualTo("29 days");
    }

    @Test
    void aRecordWaitsForADatabaseThatIsDown() {
        AtomicInteger attempts = new AtomicInteger();
        Database downAtFirst = (Database) Proxy.newProxyInstance(
                Database.class.getClassLoader(), new Class<?>[] {Database.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("transactNow") && attempts.incrementAndGet() == 1) {
                        throw new Refusal(503, "database-down", "The database is down.");
                    }
                    return method.invoke(storage, arguments);
                });
        Script script = new Script(NOW);
        RecordWriter writer = writer(script, downAtFirst);

        script.exchange(Script.invite("patient"), 200);

        await().until(() -> attempts.get() > 1);
        writer.close();
        assertThat(stored()).extracting(CallRecord::callId).containsExactly("patient");
    }

    @Test
    void anEmergencyCallThatGets380HasARecordUnlessItIsAStrangers() {
        Script script = new Script(NOW);
        RecordWriter writer = writer(script, storage);

        Map.of("not-registered", 403, "no-service-route", 404).forEach((code, status) -> {
            SipRequest invite = Script.invite(code);
            script.passes(invite, ALICE, PCSCF);
            script.buffer.failure(code, PCSCF, status, Cause.of(code, "It was refused."));
            script.passes(invite.response(380), PCSCF, ALICE);
        });
        writer.close();

        assertThat(stored()).extracting(CallRecord::callId).containsExactly("no-service-route");
    }

    @Test
    void aTextThatAMessageCentreAcceptsAndThenRefusesHasItsRealPartiesAndItsCause() {
        Script script = new Script(NOW);
        RecordWriter writer = writer(script, storage);
        SipRequest text = Script.request("MESSAGE", "text", 1);

        script.passes(text, ALICE, PCSCF, SCSCF).passes(text.response(202), SCSCF, PCSCF, ALICE);
        script.buffer.parties(text, "sip:alice@ims.test", "tel:+12125550199");
        script.buffer.failure("text", SCSCF, 202, Cause.of("unknown-recipient", "Nobody has that number."));
        writer.close();

        assertThat(stored())
                .extracting(call -> call.to() + " " + call.outcome() + " " + call.cause())
                .containsExactly("tel:+12125550199 FAILED unknown-recipient");
    }
}

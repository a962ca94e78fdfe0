package waypost.sms.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.sip.Tokens;
import waypost.sms.pdu.SmsAddress;
import waypost.sms.pdu.SmsSubmit;
import waypost.sms.pdu.UserData;
import waypost.sms.pdu.ValidityPeriod;
import waypost.sms.queue.Outcome.Kind;
import waypost.storage.Storage;
import waypost.storage.TestDatabases;

/** What takes minutes or days on a real node, on a clock that the test moves. */
class QueuesTest {
    private static final QueuePolicy POLICY =
            new QueuePolicy(4, 5, 3, Duration.ofDays(3), Duration.ofSeconds(10), Duration.ofSeconds(35));
    private static final SmsAddress NUMBER = SmsAddress.parse("+12125550101");

    private static Storage database;

    private final String alice = "sip:alice" + Tokens.tag() + "@ims.test";
    private final String bob = "sip:bob" + Tokens.tag() + "@ims.test";
    private Instant now = Instant.parse("2026-01-02T03:04:05Z");
    private final Clock clock = new Clock() {
        @Override
        public Instant instant() {
            return now;
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            return this;
        }
    };
    private final Queues queues =
            new Queues(database, database.cluster("here", Duration.ofSeconds(5), Runnable::run), POLICY, clock);
    private final MessageLog log = new MessageLog(database, clock);

    @BeforeAll
    static void open() {
        database = TestDatabases.inMemory();
    }

    @AfterAll
    static void close() {
        database.close();
    }

    private String submit(String recipient, UserData part) {
        SmsSubmit submit = new SmsSubmit(1, false, true, NUMBER, 0, ValidityPeriod.NONE, part);
        return queues.submit(new Submission(alice, NUMBER, recipient, List.of(submit), "", "call"))
                .join()
                .parts()
                .get(0)
                .id();
    }

    private String submit(String text) {
        return submit(bob, UserData.split(text, 0).get(0));
    }

    private Optional<Delivery> after(int seconds) {
        now = now.plusSeconds(seconds);
        return queues.next(bob, true, true).join();
    }

    private void answer(Optional<Delivery> delivery, String expected, Kind kind) {
        assertThat(delivery.orElseThrow().id().messageId()).isEqualTo(expected);
        queues.settle(delivery.orElseThrow().id(), new Outcome(kind, "So it was."))
                .join();
    }

    private MessageState stateOf(String id) {
        return log.find(id).orElseThrow().state();
    }

    @Test
    void aRefusedMessageKeepsItsPlaceOnceThenIsPassedAndInTheEndGivenUp() {
        String first = submit("first");
        String second = submit("second");

        answer(after(0), first, Kind.REFUSED);
        assertThat(after(1)).isEmpty();
        answer(after(1), first, Kind.REFUSED);
        answer(after(0), second, Kind.DELIVERED);
        assertThat(after(9)).isEmpty();
        answer(after(1), first, Kind.REFUSED);

        assertThat(stateOf(first)).isEqualTo(MessageState.FAILED);
        assertThat(queues.has(bob)).isFalse();
        assertThat(log.search(alice, alice, MessageState.WAITING, 0, 10).messages())
                .extracting(StoredMessage::kind)
                .containsExactly(StoredMessage.Kind.REPORT, StoredMessage.Kind.REPORT);
    }

    @Test
    void anUnacknowledgedMessageIsPassedAndItsLateAcknowledgementStillCounts() {
        String first = submit("first");
        String second = submit("second");
        Optional<Delivery> unanswered = after(0);

        assertThat(after(34)).isEmpty();
        answer(after(1), second, Kind.DELIVERED);
        answer(unanswered, first, Kind.DELIVERED);

        assertThat(stateOf(first)).isEqualTo(MessageState.DELIVERED);
        assertThat(after(3600)).isEmpty();
    }

    @Test
    void anAbsentPhoneIsTriedEverMoreSeldomAndCostsNoRefusal() {
        String message = submit("hello");
        answer(after(0), message, Kind.ABSENT);
        for (int wait : List.of(10, 20, 40, 80)) {
            assertThat(after(wait - 1)).isEmpty();
            answer(after(1), message, Kind.ABSENT);
        }

        queues.registered(List.of(bob)).join();
        answer(after(0), message, Kind.DELIVERED);
    }

    @Test
    void aRegistrationDuringAFailingDeliveryIsNotMissed() {
        String message = submit("hello");
        Optional<Delivery> underWay = after(0);
        queues.registered(List.of(bob)).join();
        answer(underWay, message, Kind.ABSENT);

        answer(after(0), message, Kind.DELIVERED);
    }

    @Test
    void aFullMemoryHoldsEveryMessageUntilThePhoneHasRoom() {
        String first = submit("first");
        answer(after(0), first, Kind.MEMORY_FULL);
        submit("second");
        queues.registered(List.of(bob)).join();
        assertThat(after(3000)).isEmpty();

        queues.memoryAvailable(List.of(bob)).join();
        answer(after(0), first, Kind.DELIVERED);
    }

    @Test
    void aSoftphoneGetsWhatThereIsOfALongMessageWhosePartNeverCame() {
        List<UserData> parts = UserData.split("a".repeat(153) + "b".repeat(153) + "c", 9);
        submit(bob, parts.get(2));
        submit(bob, parts.get(0));
        String later = submit("later");

        answer(queues.next(bob, true, false).join(), later, Kind.DELIVERED);
        assertThat(queues.next(bob, true, false).join()).isEmpty();
        now = now.plus(Duration.ofMinutes(5));
        assertThat(queues.next(bob, true, false).join().orElseThrow().text()).isEqualTo("a".repeat(153) + "[…]c");
    }

    @Test
    void bothTheRecipientAndTheSenderHaveALimit() {
        List.of("1", "2", "3", "4").forEach(this::submit);
        assertThatThrownBy(() -> submit("5")).hasMessageContaining("sms.max-per-recipient allows 4");

        UserData other = UserData.split("other", 0).get(0);
        submit(bob + "2", other);
        assertThatThrownBy(() -> submit(bob + "2", other)).hasMessageContaining("sms.max-per-sender allows 5");
    }

    @Test
    void aFateIsForgottenInTimeButAWaitingMessageNever() {
        String delivered = submit("first");
        String waiting = submit("second");
        answer(after(0), delivered, Kind.DELIVERED);

        now = now.plus(Duration.ofHours(1));
        log.prune(Duration.ofHours(1)).join();
        assertThat(log.find(delivered)).isPresent();
        log.prune(Duration.ofMinutes(59)).join();
        assertThat(log.find(delivered)).isEmpty();
        assertThat(stateOf(waiting)).isEqualTo(MessageState.WAITING);
    }
}

package waypost.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import waypost.net.Addresses;
import waypost.net.Flow;
import waypost.net.Transport;
import waypost.sip.Header;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;

class AdmissionTest implements Admission.Handler {
    private static final long MILLI = 1_000_000;

    private final Deque<Runnable> tasks = new ArrayDeque<>();
    private final List<String> events = new ArrayList<>();
    private long now;
    private Admission admission = allowingBurstsOf(Duration.ZERO);

    private Admission allowingBurstsOf(Duration burst) {
        return new Admission(tasks::add, () -> now, Duration.ofMillis(100), burst, this);
    }

    /** Each message that is handled takes 60 ms. */
    @Override
    public void handle(SipMessage<?> message, Flow flow) {
        now += 60 * MILLI;
        events.add(message.callId());
    }

    @Override
    public void shed(SipRequest request, Flow flow) {
        events.add("shed " + request.callId());
    }

    private static SipRequest request(String method, String name, String toTag) {
        NameAddress party = NameAddress.parse("<sip:a@ims.test>");
        return SipRequest.of(
                        method, party.uri(), party, toTag.isEmpty() ? party : party.withParam("tag", toTag), name, 1)
                .push(new Header("Via", "SIP/2.0/UDP phone;branch=" + name));
    }

    private void arrives(String source, SipMessage<?> message) {
        admission.offer(message, new Flow(Transport.UDP, 5060, new InetSocketAddress(Addresses.literal(source), 5060)));
    }

    private List<String> outcome() {
        while (!tasks.isEmpty()) {
            tasks.remove().run();
        }
        return events;
    }

    @Test
    void workUnderWayGoesFirstAndIsNeverShed() {
        arrives("127.0.0.1", request("INVITE", "new", ""));
        arrives("127.0.0.1", request("BYE", "bye", "t"));
        arrives("127.0.0.1", request("INVITE", "response", "").response(200));
        arrives("127.0.0.1", request("INVITE", "re-invite", "t"));

        assertThat(outcome()).containsExactly("bye", "response", "shed new", "re-invite");
    }

    @Test
    void aFloodDelaysOnlyItsOwnSource() {
        IntStream.range(0, 3).forEach(n -> arrives("127.0.0.1", request("INVITE", "flood" + n, "")));
        arrives("127.0.0.2", request("INVITE", "quiet", ""));

        assertThat(outcome()).containsExactly("flood0", "quiet", "shed flood1", "shed flood2");
    }

    @Test
    void aBurstWaitsItsTurnAndOnlyAStandingQueueIsShed() {
        admission = allowingBurstsOf(Duration.ofMillis(200));
        IntStream.range(0, 5).forEach(n -> arrives("127.0.0.1", request("INVITE", "call" + n, "")));

        assertThat(outcome()).containsExactly("call0", "call1", "call2", "call3", "shed call4");
    }

    @Test
    void aRetransmissionOfAWaitingRequestIsDropped() {
        arrives("127.0.0.1", request("INVITE", "call", ""));
        arrives("127.0.0.1", request("INVITE", "call", ""));

        assertThat(outcome()).containsExactly("call");
    }

    @Test
    void aRetransmissionOfAShedRequestIsShedToo() {
        IntStream.range(0, 3).forEach(n -> arrives("127.0.0.1", request("INVITE", "call" + n, "")));
        outcome();
        arrives("127.0.0.1", request("INVITE", "call2", ""));

        assertThat(outcome()).containsExactly("call0", "call1", "shed call2", "shed call2");
    }

    @Test
    void theAnswerToAChallengeOutwaitsAFirstRegister() {
        admission = allowingBurstsOf(Duration.ofMillis(150));
        arrives("127.0.0.1", request("REGISTER", "early", ""));
        now += 50 * MILLI;
        arrives("127.0.0.1", request("REGISTER", "next", ""));
        arrives("127.0.0.1", request("REGISTER", "first", "").with("Authorization", "Digest response=\"\""));
        arrives("127.0.0.1", request("REGISTER", "answer", "").with("Authorization", "Digest response=\"1f\""));

        assertThat(outcome()).containsExactly("early", "next", "shed first", "answer");
    }

    @Test
    void aCancelNeverOvertakesItsInviteAndIsNeverShed() {
        arrives("127.0.0.1", request("INVITE", "first", ""));
        arrives("127.0.0.1", request("INVITE", "second", ""));
        arrives("127.0.0.1", request("CANCEL", "cancel", ""));

        assertThat(outcome()).containsExactly("first", "second", "cancel");
    }

    @Test
    void aFloodOfLargeRequestsSpendsOnlyItsOwnMemoryAndOnlyForAWhile() {
        admission = new Admission(
                tasks::add, () -> now, Duration.ofHours(1), Duration.ZERO, this, new TransactionMemory(1_000_000));
        for (int i = 0; i < 12; i++) {
            arrives(
                    "192.0.2.1",
                    request("MESSAGE", "large" + i, i == 11 ? "tag" : "").withBody(new byte[100_000]));
            outcome();
        }
        arrives("192.0.2.1", request("MESSAGE", "usual", ""));
        arrives("192.0.2.2", request("MESSAGE", "another's", "").withBody(new byte[100_000]));

        assertThat(outcome()).endsWith("large9", "shed large10", "shed large11", "usual", "another's");
        now += Duration.ofSeconds(35).toNanos();
        arrives("192.0.2.1", request("MESSAGE", "later", "").withBody(new byte[100_000]));
        assertThat(outcome()).endsWith("later");
    }

    @Test
    void whenUsualRequestsFillTheirMemoryCallsUnderWayStillEnd() {
        admission = new Admission(
                tasks::add, () -> now, Duration.ofHours(1), Duration.ZERO, this, new TransactionMemory(100_000));
        for (int i = 0; i < 100; i++) {
            arrives("192.0.2.1", request("MESSAGE", "m" + i, ""));
            outcome();
        }
        arrives("192.0.2.1", request("BYE", "bye", "tag"));

        assertThat(outcome()).contains("m50").endsWith("shed m99", "bye");
    }
}

package waypost.events;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.CSEQ;
import static waypost.sip.HeaderNames.EVENT;
import static waypost.sip.HeaderNames.EXPIRES;
import static waypost.sip.HeaderNames.TO;
import static waypost.sip.HeaderNames.VIA;
import static waypost.sip.Methods.SUBSCRIBE;

import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import waypost.app.AllSettings;
import waypost.config.Settings;
import waypost.net.Flow;
import waypost.net.MemoryBudget;
import waypost.net.Transport;
import waypost.proxy.Arrival;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.NodeAddress;
import waypost.proxy.Peers;
import waypost.proxy.RoleName;
import waypost.sip.Header;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.testkit.Inert;

class NotifierMemoryTest {
    private static final Flow NEIGHBOUR = new Flow(Transport.UDP, 5060, new InetSocketAddress("127.0.0.2", 5060));
    private static final NameAddress BOB = NameAddress.parse("<sip:bob@ims.test>");
    private static final Duration HOUR = Duration.ofHours(1);
    private static final int FILL_THE_SHARE = 100;

    /** All subscriptions have this one text, which counts in full for each, at two bytes a character. */
    private final String detail = "x".repeat((int) (MemoryBudget.partOfHeap(4) / FILL_THE_SHARE / 2));

    private final Inert inert = new Inert();
    private final Settings settings = new Settings(AllSettings.CATALOG).withAssignment("peers.nodes=127.0.0.2");
    private final Node node = new Node(
            settings,
            new NodeAddress(settings),
            new Peers(settings),
            uri -> new CompletableFuture<>(),
            inert,
            inert,
            inert);

    @Test
    void aSubscriberWhoFillsTheShareOfTheHeapIsRefusedUntilTheSubscriptionsEndAndShutsOutNobody() {
        Notifier notifier = new Notifier(
                new Endpoint(node, RoleName.SCSCF, Clock.systemUTC()),
                new AgreeingStore(),
                new NotifierLimits(new Expiry(HOUR, HOUR), 1_000, 1_000, Duration.ZERO));
        notifier.start(List.of(new LargeTerms()));
        node.install(RoleName.SCSCF, notifier::onSubscribe);

        for (int round = 0; round < 2; round++) {
            List<SipRequest> endings = new ArrayList<>();
            for (int i = 0; i < FILL_THE_SHARE; i++) {
                endings.add(subscribes("alice"));
            }
            assertThat(answerTo(subscribe("alice")).status()).isEqualTo(503);
            SipRequest refresh = endings.get(0).with(EXPIRES, "3600");
            assertThat(answerTo(refresh).status()).isEqualTo(200);
            assertThat(answerTo(refresh.with(CONTACT, "<sip:longer@127.0.0.2>")).status())
                    .isEqualTo(503);
            endings.add(subscribes("carol"));

            endings.forEach(ending -> assertThat(answerTo(ending).status()).isEqualTo(200));
            assertThat(notifier.size()).isZero();
        }
    }

    /** Returns the request that ends the subscription. */
    private SipRequest subscribes(String user) {
        SipRequest request = subscribe(user);
        SipResponse answer = answerTo(request);
        assertThat(answer.status()).isEqualTo(200);
        return request.with(TO, answer.to().toString())
                .with(CSEQ, "2 SUBSCRIBE")
                .with(EXPIRES, "0");
    }

    private static SipRequest subscribe(String user) {
        NameAddress from = NameAddress.parse("<sip:" + user + "@ims.test>;tag=a");
        return SipRequest.of(SUBSCRIBE, BOB.uri(), from, BOB, Tokens.hex(8), 1)
                .with(EVENT, "large")
                .with(CONTACT, "<sip:127.0.0.2>");
    }

    private SipResponse answerTo(SipRequest request) {
        List<SipResponse> answers = new ArrayList<>();
        new Arrival(node, request.push(new Header(VIA, "SIP/2.0/UDP 127.0.0.2;branch=" + Tokens.branch())), NEIGHBOUR)
                .start(inert, answers::add);
        assertThat(answers).hasSize(1);
        return answers.get(0);
    }

    private final class LargeTerms implements EventPackage {
        @Override
        public String name() {
            return "large";
        }

        @Override
        public String mediaType() {
            return "text/plain";
        }

        @Override
        public Duration defaultExpiry() {
            return HOUR;
        }

        @Override
        public CompletableFuture<Terms> admit(Hop hop) {
            return completedFuture(new Terms("bob", hop.request().from().uri().user(), detail, ""));
        }

        @Override
        public CompletableFuture<Feed> open(Subscription subscription) {
            return completedFuture((version, full) -> null);
        }
    }

    private static final class AgreeingStore implements SubscriptionStore {
        @Override
        public void start(Listener listener) {}

        @Override
        public CompletableFuture<Boolean> insert(Saved subscription) {
            return completedFuture(true);
        }

        @Override
        public CompletableFuture<Boolean> refresh(Saved subscription) {
            return completedFuture(true);
        }

        @Override
        public CompletableFuture<Boolean> reserve(String id, long upTo) {
            return completedFuture(true);
        }

        @Override
        public CompletableFuture<Boolean> remove(String id) {
            return completedFuture(true);
        }

        @Override
        public CompletableFuture<Optional<Saved>> claim(SipRequest request) {
            return completedFuture(Optional.empty());
        }

        @Override
        public CompletableFuture<Set<String>> notOwned(Set<String> ids) {
            return completedFuture(Set.of());
        }
    }
}

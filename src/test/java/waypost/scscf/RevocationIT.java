package waypost.scscf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.NOTIFY;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.server.phone.Registration;
import waypost.sip.SipRequest;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** What a change to a subscriber takes away, it takes at once. */
@ParameterizedClass
@EnumSource(Layout.class)
class RevocationIT {
    private static final String K = "41424344454647484950515253545556";
    private static final String OPC = "6162636465666768696a6b6c6d6e6f70";
    private static final String ASSERTED = "P-Asserted-Identity";

    private final Network net;
    private final Phone bob;

    RevocationIT(Layout layout) {
        net = layout.network();
        bob = net.registered("bob");
    }

    @Test
    void aPartnersPcscfCannotAssertANumberThatHasMovedToAnotherOfItsVisitors() {
        Phone alice = visiting(net.subscriber("alice"));
        Phone carol = visiting(net.subscriber("carol"));
        String number = move(alice, carol);

        for (String event : List.of("reg", "presence", "presence.winfo")) {
            SipRequest subscribe =
                    as(alice, number, "SUBSCRIBE", carol.identity()).with("Event", event);
            assertThat(alice.sends(subscribe).receives(403).header("Warning")).contains("Identity not held");
        }
        alice.sends(as(alice, number, "PUBLISH", number).with("Event", "presence"))
                .receives(403);
        String bare = "<sip:scscf@" + net.scscf().hostPort() + ";lr;orig>";
        alice.sends(as(alice, number, MESSAGE, bob.identity()).with("Route", bare))
                .receives(403);

        alice.sends(as(alice, alice.identity(), MESSAGE, bob.identity()).append(ASSERTED, "<" + number + ">"));
        assertThat(bob.receives(MESSAGE).answers(200).request().values(ASSERTED))
                .containsExactly("<" + alice.identity() + ">");
        carol.sends(as(carol, number, MESSAGE, bob.identity()));
        assertThat(bob.receives(MESSAGE).answers(200).request().values(ASSERTED))
                .contains("<" + number + ">");
        carol.sends(as(carol, number, MESSAGE, bob.identity()).with("Route", bare));
        bob.receives(MESSAGE).answers(200);

        Outgoing message = bob.messages(alice.identity(), "who is there?");
        alice.receives(MESSAGE).answers(200, Edits.header(ASSERTED, "<" + number + ">"));
        assertThat(message.receives(200).values(ASSERTED)).containsExactly("<" + alice.identity() + ">");
    }

    @Test
    void ourOwnPcscfFollowsANumberToItsNewHolder() {
        Phone alice = net.registered("alice");
        Phone carol = net.registered("carol");
        String number = "<" + move(alice, carol) + ">";
        bob.always(MESSAGE, message -> message.answers(200));

        for (Phone sender : List.of(alice, carol)) {
            // A P-CSCF on another node hears by NOTIFY. Until then the S-CSCF refuses what it wrongly asserts.
            await().untilAsserted(() -> {
                Outgoing sent = sender.sends(MESSAGE, bob.identity(), Edits.header("P-Preferred-Identity", number));
                assertThat(sent.receivesFinal().status()).isEqualTo(200);
                assertThat(bob.receives(MESSAGE).request().values(ASSERTED))
                        .startsWith(sender.equals(carol) ? number : "<" + alice.identity() + ">");
            });
        }
        alice.subscribes(carol.identity(), "reg", Edits.header("P-Preferred-Identity", number))
                .receives(403);
    }

    @Test
    void aCallToANumberEndsWhenTheNumberMoves() {
        Phone alice = net.registered("alice");
        Call byNumber = Call.plain(bob.invites(alice.account().publicIds().get(1)), alice);
        Call byName = bob.calls(alice);

        move(alice, bob);

        byNumber.caller().receives(BYE).answers(200);
        byNumber.callee().receives(BYE).answers(200);
        byName.callerHangsUp();
    }

    @ParameterizedTest
    @ValueSource(strings = {"deleted", "barred", "new password", "lost the number"})
    void aWatcherLearnsNothingMore(String change) {
        Phone alice = net.registered("alice");
        Account account = alice.account();
        net.presence()
                .api()
                .put(
                        "/api/v1/presence/" + AdminApi.escape(bob.identity()) + "/watchers/"
                                + AdminApi.escape(alice.identity()),
                        Map.of("decision", "allow"));
        alice.always(NOTIFY, notify -> notify.answers(200));
        alice.subscribes(bob.identity(), "presence", Edits.none()).receives(200);
        publish("before");
        alice.receives(NOTIFY, notify -> notify.bodyText().contains("before"));

        switch (change) {
            case "deleted" -> net.api().delete("/api/v1/subscribers/" + account.privateId());
            case "barred" -> net.api().provision(account, Map.of("barred", true));
            case "new password" -> net.api().provision(account.withPassword("another"));
            default ->
                net.api().provision(new Account(account.privateId(), List.of(alice.identity()), account.secret()));
        }
        await().until(() ->
                !registrationsOf(account).contains(account.publicIds().get(1)));
        publish("afterwards");

        alice.receives(NOTIFY, notify -> notify.header("Subscription-State").startsWith("terminated"));
        assertThat(alice.packets()).noneMatch(packet -> packet.text().contains("afterwards"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNewSecretEndsTheRegistrationButTheSameOneDoesNot(boolean hasSim) {
        Account account = hasSim ? net.newAccount("alice").withSim(K, OPC) : net.newAccount("alice");
        Phone alice = net.phone(net.api().provision(account)).registered();
        net.api().provision(account);
        Call call = alice.calls(bob);

        Account changed = net.api().provision(hasSim ? account.withSim(OPC, K) : account.withPassword("another"));

        call.caller().receives(BYE).answers(200);
        call.callee().receives(BYE).answers(200);
        alice.messages(bob.identity(), "hello").receives(403);
        bob.invites(alice).receives(480);
        net.phone(changed).registered().calls(bob).callerHangsUp();
    }

    @Test
    void barringEveryIdentityEndsTheRegistration() {
        Call call = net.registered("alice").calls(bob);

        net.api().provision(bob.account(), Map.of("barredIds", bob.account().publicIds()));

        call.caller().receives(BYE).answers(200);
        await().until(() ->
                !registrationsOf(bob.account()).contains(bob.account().privateId()));
    }

    @Test
    void aChallengeFromTheOldKeyCannotBeAnswered() {
        Account account = net.api().provision(net.newAccount("sim").withSim(K, OPC));
        Registration registration = net.phone(account).open().registration();
        SipRequest first = registration.request();
        SipRequest answer = registration.answering(first, registration.send(first));

        net.api().provision(account.withSim(OPC, K));

        assertThat(registration.send(answer).status()).isEqualTo(401);
    }

    @Test
    void aServerThatLeavesTheCriteriaStopsWatchingTheRegistration() {
        Phone server = net.applicationServer("as").always(NOTIFY, notify -> notify.answers(200));
        Phone alice = new Profile().optional(server, Profile.method("INVITE")).registered(net, "alice");
        server.subscribes(
                        alice.identity(),
                        "reg",
                        request -> request.with("Route", "<sip:" + net.icscf().hostPort() + ";lr>")
                                .with(ASSERTED, "<sip:" + server.hostPort() + ">"))
                .receives(200);
        server.receives(NOTIFY);

        net.api().provision(alice.account(), Map.of("ifc", ""));

        assertThat(server.receives(NOTIFY).request().header("Subscription-State"))
                .startsWith("terminated");
    }

    /** A phone together with a partner's P-CSCF that never learns of a change. */
    private Phone visiting(Account account) {
        Phone phone =
                net.phone(account).at(Layout.PARTNER).through(net.icscf().sip()).registered();
        return phone.switchesTo(net.scscf().sip());
    }

    private static SipRequest as(Phone sender, String identity, String method, String target) {
        return sender.request(method, target)
                .withValues("Route", sender.registration().serviceRoute())
                .with(ASSERTED, "<" + identity + ">");
    }

    private String move(Phone from, Phone to) {
        Account old = from.account();
        String number = old.publicIds().get(1);
        net.api().provision(new Account(old.privateId(), List.of(from.identity()), old.secret()));
        net.api().provision(to.account().alsoKnownAs(number));
        await().until(() -> registrationsOf(to.account()).contains(number));
        return number;
    }

    private String registrationsOf(Account account) {
        return net.api().get("/api/v1/registrations?q=" + account.user()).toString();
    }

    private void publish(String note) {
        String document = """
                <presence xmlns="urn:ietf:params:xml:ns:pidf" entity="%s">
                <tuple id="%s"><status><basic>open</basic></status><note>%2$s</note></tuple></presence>""".formatted(bob.identity(), note);
        bob.sends(
                        "PUBLISH",
                        bob.identity(),
                        request -> request.with("Event", "presence")
                                .withBody("application/pidf+xml", document.getBytes(UTF_8)))
                .receives(200);
    }
}

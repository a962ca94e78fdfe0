package waypost.pcscf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.CSEQ;
import static waypost.sip.HeaderNames.FROM;
import static waypost.sip.HeaderNames.P_ASSERTED_IDENTITY;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;

import org.junit.jupiter.api.Test;
import waypost.net.Transport;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Digest;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** A phone that is registered over UDP, and uses TCP for what is large (RFC 3261 18.1.1). */
class SecondFlowIT {

    private static final String PADDING = "x".repeat(1_400);

    private final Network network = Layout.ONE_NODE.network();
    private final Phone alice = network.registered("alice");
    private final Phone bob = network.registered("bob");

    /** From another port of the same address: Alice's own TCP, or a neighbour's behind her NAT. */
    private final Phone connection =
            network.phone(alice.account()).over(Transport.TCP).open();

    @Test
    void theSealedServiceRouteTiesAConnectionToTheRegistration() {
        Outgoing sent = connection.sends(alice.request(INVITE, bob.identity()).with("Subject", PADDING));

        Call call = Call.plain(sent, bob);
        assertThat(call.invite().header(P_ASSERTED_IDENTITY)).contains(alice.identity());
        call.callerHangsUp();
    }

    @Test
    void theSealIsNoGoodFromAnotherAddressNorForAnotherUser() {
        Phone elsewhere = network.phone(alice.account())
                .at("127.0.0.2")
                .over(Transport.TCP)
                .open();

        elsewhere.sends(alice.request(INVITE, bob.identity())).receives(403);
        connection
                .sends(alice.request(INVITE, bob.identity()).with(FROM, "<" + bob.identity() + ">;tag=1"))
                .receives(403);
        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void withNoSealTheAddressProvesNothingAndThePasswordIsAskedFor() {
        SipRequest first = connection
                .request(INVITE, bob.identity())
                .with(CONTACT, alice.contact().bracketed());
        SipResponse challenge = connection.sends(first).receives(407);
        connection.sends(answering(first, challenge, "a guess", 2)).receives(403);
        bob.receivesNothingBeforeMarkerFrom(alice);

        SipRequest answer = answering(first, challenge, alice.account().password(), 3);
        Call call = Call.plain(connection.sends(answer), bob);

        assertThat(call.invite().has("Proxy-Authorization")).isFalse();
        assertThat(call.invite().header(P_ASSERTED_IDENTITY)).contains(alice.identity());
        call.callerHangsUp();
        assertThat(challenge.header("Proxy-Authenticate")).doesNotContain("stale");
        assertThat(connection.sends(answer.with(CSEQ, "9 INVITE")).receives(407).header("Proxy-Authenticate"))
                .contains("stale=true");
    }

    @Test
    void anAnswerThatSaysNothingOfThePasswordIsNotCalledWrong() {
        SipRequest first = connection.request(INVITE, bob.identity());
        SipResponse challenge = connection.sends(first).receives(407);
        SipRequest right = answering(first, challenge, alice.account().password(), 2);
        String withoutCount = right.header("Proxy-Authorization").replaceFirst(",\\s*nc=\\w+", "");
        SipRequest guess = answering(first, challenge, "another proxy's password", 3);
        String otherRealm = guess.header("Proxy-Authorization").replaceFirst("realm=\"[^\"]*", "realm=\"other.test");

        connection.sends(right.with("Proxy-Authorization", withoutCount)).receives(400);
        connection.sends(guess.with("Proxy-Authorization", otherRealm)).receives(407);
    }

    @Test
    void guessingThePasswordIsStopped() {
        SipRequest first = connection.request(INVITE, bob.identity());
        SipResponse challenge = connection.sends(first).receives(407);
        for (int i = 0; i < 11; i++) {
            connection.sends(answering(first, challenge, "guess" + i, 2 + i)).receives(403);
        }
        // The count starts anew each minute, which may have happened once.
        assertThat(connection.packets()).anyMatch(packet -> packet.text().contains("Too many failures"));
    }

    @Test
    void aPhoneHangsUpOnTheConnectionThatWasOpenedToIt() {
        Phone carol = network.phone(network.subscriber("carol")).listening().registered();
        Outgoing sent = alice.invites(carol.identity(), Edits.header("Subject", PADDING));
        Incoming invite = carol.receives(INVITE).answers(200);
        Dialog dialog = sent.isAnswered();
        assertThat(invite.transport()).isEqualTo(Transport.TCP);

        Outgoing bye = invite.sendsBack(invite.dialog().request(BYE));

        dialog.receives(BYE).answers(200);
        bye.receives(200);
    }

    @Test
    void aPhoneThatRegisteredOverTcpMayGoBackToUdp() {
        Phone carol =
                network.phone(network.subscriber("carol")).over(Transport.TCP).registered();

        network.phone(carol.account()).open().sends(carol.request(MESSAGE, bob.identity()));

        assertThat(bob.receives(MESSAGE).answers(200).request().header(P_ASSERTED_IDENTITY))
                .contains(carol.identity());
    }

    @Test
    void theOtherPartysRouteServesNoConnection() {
        Call call = alice.calls(bob);

        connection
                .sends(call.caller()
                        .request(BYE)
                        .withValues(ROUTE, call.callee().routeSet()))
                .receives(403);
        connection.sends(call.caller().request(BYE).without(ROUTE)).receives(481);
        call.callerHangsUp();
    }

    private SipRequest answering(SipRequest request, SipResponse challenge, String password, int cseq) {
        return request.with(CSEQ, cseq + " INVITE")
                .with(
                        "Proxy-Authorization",
                        Digest.answer(
                                Digest.challenge(challenge.header("Proxy-Authenticate")),
                                alice.account().privateId(),
                                password.getBytes(UTF_8),
                                INVITE,
                                request.uri().toString(),
                                1));
    }
}

package waypost.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.HeaderNames.MAX_FORWARDS;
import static waypost.sip.HeaderNames.VIA;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.OPTIONS;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import waypost.net.Addresses;
import waypost.net.Transport;
import waypost.server.launch.NodeProcess;
import waypost.server.launch.Ports;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Packet;
import waypost.server.phone.Phone;
import waypost.sip.MalformedMessageException;
import waypost.sip.MessageParser;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** RFC 3261 16 to 18, with RFC 3263, 4320 and 6026. */
class TransactionRulesIT {
    private static String far;
    private static NodeProcess node;
    private static Phone first;
    private static Phone second;

    private Phone alice;
    private Phone bob;

    @BeforeAll
    static void start() {
        far = Nodes.newAddress();
        first = Network.peer("first", "far.test", far).withoutTrying().open();
        second = Network.peer("second", "far.test", far).open();
        String closed = far + ":" + Ports.free(Addresses.literal(far));
        node = Nodes.node("transactions")
                .set("peers.partners", "far.test=" + far)
                .set("sip.failover-timeout", "1s")
                .set(
                        "routing.routes",
                        "two.test=%s,two.test=%2$s,half.test=%3$s,half.test=%2$s"
                                .formatted(first.hostPort(), second.hostPort(), closed))
                .start();
    }

    @BeforeEach
    void register() {
        alice = Network.of(node).registered("alice");
        bob = Network.of(node).registered("bob");
    }

    @Test
    void aCancelThatCrossesThe200Gets200AndChangesNothing() {
        Outgoing invite = alice.invites(bob);
        Call call = Call.plain(invite, bob);

        alice.sendsRaw(invite.request().cancel(List.of()).encode());

        alice.receivesPacket(packet -> isResponse(packet, 200, CANCEL));
        call.callerHangsUp();
        assertThat(bob.unreadRequests()).isEmpty();
    }

    @Test
    void aPeerIsAnsweredAtItsViaPortUnlessItAsksForRport() throws IOException {
        Phone listener = Network.peer("carol", "far.test", far).open();
        try (DatagramSocket sender = new DatagramSocket(new InetSocketAddress(far, 0))) {
            sender.setSoTimeout(20_000);
            for (String rport : new String[] {"", ";rport"}) {
                byte[] bytes = fromPeer(listener, MESSAGE, Transport.UDP, rport).encode();
                sender.send(new DatagramPacket(bytes, bytes.length, node.sip()));
                bob.receives(MESSAGE).answers(rport.isEmpty() ? 200 : 202);
            }

            listener.receivesPacket(packet -> isResponse(packet, 200, MESSAGE));
            DatagramPacket atSource = new DatagramPacket(new byte[4096], 4096);
            sender.receive(atSource);
            assertThat(new String(atSource.getData(), UTF_8)).startsWith("SIP/2.0 202");
        }
    }

    @Test
    void aPhoneIsAnsweredOnItsFlowWhateverViaSays() {
        SipRequest message = alice.request(MESSAGE, bob.identity())
                .with(VIA, "SIP/2.0/UDP " + alice.hostPort().host() + ":9;branch=" + Tokens.branch());
        alice.sendsRaw(message.encode());

        bob.receives(MESSAGE).answers(200);

        alice.receivesPacket(packet -> isResponse(packet, 200, MESSAGE));
    }

    @Test
    void aPeerWhoseConnectionClosedGetsThe200OnANewOne() throws IOException {
        Phone listener = Network.peer("carol", "far.test", far).open();
        Incoming ringing;
        try (Socket connection = new Socket(node.sip().getAddress(), node.sip().getPort(), Addresses.literal(far), 0)) {
            connection
                    .getOutputStream()
                    .write(fromPeer(listener, INVITE, Transport.TCP, "").encode());
            ringing = bob.receives(INVITE).answers(180);
            connection.shutdownOutput();
            connection.setSoTimeout(20_000);
            // The node closes its half once it has seen ours close.
            connection.getInputStream().readAllBytes();
        }

        ringing.answers(200);

        assertThat(listener.receivesPacket(packet -> isResponse(packet, 200, INVITE))
                        .transport())
                .isEqualTo(Transport.TCP);
    }

    @Test
    void aPeerThatLostOurConnectionMayAnswerOnANewOne() throws IOException {
        try (ServerSocket peer = new ServerSocket(0, 1, Addresses.literal(far))) {
            peer.setSoTimeout(20_000);
            Outgoing invite = alice.invites("sip:dave@" + far + ":" + peer.getLocalPort() + ";transport=tcp");
            SipRequest arrived;
            try (Socket connection = peer.accept()) {
                connection.setSoTimeout(20_000);
                arrived = headOf(connection);
                connection.getOutputStream().write(arrived.response(180).encode());
                connection.shutdownOutput();
                connection.getInputStream().readAllBytes();
            }
            invite.receives(180);

            try (Socket anew = new Socket(node.sip().getAddress(), node.sip().getPort(), Addresses.literal(far), 0)) {
                anew.getOutputStream().write(arrived.response(486).encode());

                invite.receives(486);
            }
            try (Socket forTheAck = peer.accept()) {
                assertThat(headOf(forTheAck).method()).isEqualTo("ACK");
            }
        }
    }

    /** The node repeats a MESSAGE after 0.5, 1.5 and 3.5 s, which is long past the failover timeout. */
    @Test
    void aSlowAnswerToAMessageIsNoReasonToSendItElsewhere() {
        Outgoing sent = alice.messages("sip:dave@two.test", "Only once");
        Incoming slow = first.receives(MESSAGE);
        await().atMost(Duration.ofSeconds(20)).until(() -> copiesAt(first, sent) >= 4);

        slow.answers(200);

        sent.receives(200);
        assertThat(second.packets()).noneMatch(packet -> packet.text().contains(sent.callId()));
    }

    @Test
    void aMessageFailsOverQuicklyFromAClosedPort() {
        Outgoing sent = alice.messages("sip:dave@half.test", "Hello");

        second.receives(MESSAGE).answers(200);

        sent.receives(200);
        assertThat(node.api().ladder(sent.callId())).contains("is a closed port");
    }

    @Test
    void anAddressThatIgnoredAnInviteIsPassedOverUntilItAnswersAgain() {
        Outgoing invite = alice.invites("sip:dave@two.test");
        Incoming ignored = first.receives(INVITE);
        second.receives(INVITE).answers(486);
        invite.receives(486);

        Outgoing sent = alice.messages("sip:dave@two.test", "Hello");

        first.receives(MESSAGE);
        second.receives(MESSAGE).answers(200);
        sent.receives(200);
        ignored.answers(486).receivesAck();
    }

    /** Else a peer that restarts would get a copy of what the next address has delivered. */
    @Test
    void aRequestThatFailedOverIsNotRepeatedToTheFirstAddress() {
        Outgoing sent = alice.sends(OPTIONS, "sip:dave@two.test", Edits.none());
        Incoming passedOver = first.receives(OPTIONS);
        Incoming taken = second.receives(OPTIONS);

        await().atMost(Duration.ofSeconds(20)).until(() -> copiesAt(second, sent) >= 3);

        taken.answers(200);
        sent.receives(200);
        long copies = copiesAt(first, sent);
        passedOver.answers(480);
        assertThat(copies).as("at 0 and 0.5 s").isLessThanOrEqualTo(2);
    }

    @Test
    void aRequestOtherThanInviteGetsNeitherRingingNor408() {
        Outgoing sent = alice.messages(bob.identity(), "Hello");

        bob.receives(MESSAGE).answers(180).answers(408);

        sent.receives(504);
        assertThat(sent.responses()).extracting(SipResponse::status).doesNotContain(180, 408);
    }

    @Test
    void maxForwardsOfZeroStopsOnlyWhatMustBeForwarded() {
        alice.sends(OPTIONS, "sip:" + node.hostPort(), Edits.header(MAX_FORWARDS, "0"))
                .receives(200);
        first.switchesTo(node.sip())
                .sends(OPTIONS, "sip:" + node.domain(), Edits.header(MAX_FORWARDS, "0"))
                .receives(200);

        alice.sends(OPTIONS, bob.identity(), Edits.header(MAX_FORWARDS, "0")).receives(483);
    }

    @Test
    void theCallerGetsTheChallengesOfEveryFork() {
        Phone tablet = Network.of(node).phone(bob.account()).registered();
        Outgoing invite = alice.invites(bob);

        bob.receives(INVITE).answers(401, Edits.header("WWW-Authenticate", "Digest realm=\"desk\", nonce=\"1\""));
        tablet.receives(INVITE).answers(401, Edits.header("WWW-Authenticate", "Digest realm=\"tablet\", nonce=\"2\""));

        assertThat(invite.receives(401).toString()).contains("realm=\"desk\"", "realm=\"tablet\"");
    }

    private static long copiesAt(Phone peer, Outgoing sent) {
        return peer.packets().stream()
                .filter(packet -> packet.text().contains(sent.callId()))
                .count();
    }

    private SipRequest fromPeer(Phone listener, String method, Transport transport, String viaParameters) {
        return listener.request(method, bob.identity())
                .with(
                        VIA,
                        "SIP/2.0/" + transport + " " + listener.hostPort() + ";branch=" + Tokens.branch()
                                + viaParameters);
    }

    private static SipRequest headOf(Socket connection) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n") < 0) {
            int next = connection.getInputStream().read();
            assertThat(next).isNotNegative();
            head.append((char) next);
        }
        try {
            return (SipRequest) MessageParser.parse(head.toString()
                    .replaceFirst("Content-Length: \\d+", "Content-Length: 0")
                    .getBytes(UTF_8));
        } catch (MalformedMessageException e) {
            throw new AssertionError(e);
        }
    }

    private static boolean isResponse(Packet packet, int status, String method) {
        return packet.message() instanceof SipResponse response && response.status() == status && response.is(method);
    }
}

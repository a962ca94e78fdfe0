package waypost.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.net.Addresses;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** Framing, keep-alives and limits, with raw sockets against a node whose limits are low. */
class TransportIT {
    private static NodeProcess node;

    @BeforeAll
    static void start() {
        node = Nodes.node("limits")
                .set("limits.message-bytes", 4096)
                .set("limits.connections-per-address", 2)
                .set("limits.slow-sender", "1s")
                .set("limits.requests-per-second", 20)
                .start();
    }

    private static RawPeer connects() throws IOException {
        return RawPeer.to(node.sip(), Nodes.newAddress());
    }

    private static String ping(String moreHeaders) {
        return RawPeer.ping(node.sip(), moreHeaders);
    }

    private static DatagramSocket udp() throws IOException {
        DatagramSocket socket = new DatagramSocket(0, Addresses.literal(Nodes.newAddress()));
        socket.connect(node.sip());
        socket.setSoTimeout(30_000);
        return socket;
    }

    private static byte[] exchange(DatagramSocket socket, byte[] request) throws IOException {
        socket.send(new DatagramPacket(request, request.length));
        DatagramPacket reply = new DatagramPacket(new byte[65_535], 65_535);
        socket.receive(reply);
        return Arrays.copyOf(reply.getData(), reply.getLength());
    }

    private static String exchange(DatagramSocket socket, String request) throws IOException {
        return new String(exchange(socket, request.getBytes(UTF_8)), UTF_8);
    }

    @Test
    void aStreamIsCutIntoMessagesWhereverItsSegmentsEnd() throws IOException {
        String second = ping("Content-Type: text/plain\nl: 5\n") + "hello";
        try (RawPeer peer = connects()) {
            assertThat(peer.sends(ping("") + second.substring(0, second.length() - 3))
                            .readsResponse())
                    .startsWith("SIP/2.0 200");
            assertThat(peer.sends("llo" + ping("")).readsResponse()).startsWith("SIP/2.0 200");
            assertThat(peer.readsResponse()).startsWith("SIP/2.0 200");
        }
    }

    @Test
    void aPingOnAConnectionGetsItsPong() throws IOException {
        try (RawPeer peer = connects()) {
            assertThat(peer.sends("\r\n\r\n").readsUntil("\n")).isEqualTo("\r\n");
            assertThat(peer.sends(ping("")).readsResponse()).startsWith("SIP/2.0 200");
        }
    }

    @Test
    void aStunBindingRequestLearnsItsOwnAddress() throws IOException {
        try (DatagramSocket socket = udp()) {
            byte[] request = HexFormat.of().parseHex("000100002112a442" + "0102030405060708090a0b0c");
            ByteBuffer reply = ByteBuffer.wrap(exchange(socket, request));

            assertThat(HexFormat.of().formatHex(reply.array()))
                    .startsWith("0101000c2112a4420102030405060708090a0b0c002000080001");
            assertThat(reply.getChar(26) ^ 0x2112).isEqualTo(socket.getLocalPort());
            assertThat(reply.getInt(28) ^ 0x2112a442)
                    .isEqualTo(ByteBuffer.wrap(socket.getLocalAddress().getAddress())
                            .getInt());
        }
    }

    @Test
    void aResponseGoesToTheSourceAndARetransmissionGetsTheSameOne() throws IOException {
        try (DatagramSocket socket = udp()) {
            String request = ping("");
            String response = exchange(socket, request);

            assertThat(response)
                    .contains(
                            ";rport=" + socket.getLocalPort(),
                            ";received=" + socket.getLocalAddress().getHostAddress());
            assertThat(exchange(socket, request)).isEqualTo(response);
        }
    }

    @Test
    void aMessageOverTheLimitGets513() throws IOException {
        try (RawPeer peer = connects();
                DatagramSocket socket = udp()) {
            assertThat(peer.sends(ping("Content-Length: 99999999\n")).readsResponse())
                    .startsWith("SIP/2.0 513")
                    .contains("larger than 4096 bytes");
            assertThat(peer.isClosedByTheNode()).isTrue();
            assertThat(exchange(socket, ping("Subject: " + "x".repeat(5000) + "\n")))
                    .startsWith("SIP/2.0 513");
            assertThat(exchange(socket, ping("X: y\n".repeat(300))))
                    .startsWith("SIP/2.0 513")
                    .contains("256 header lines");
        }
    }

    @Test
    void aSlowSenderIsCutOff() throws IOException {
        try (RawPeer peer = connects()) {
            assertThat(peer.sends(ping("") + "INVITE sip:bob@ims.test SIP/2.0\r\n")
                            .readsResponse())
                    .startsWith("SIP/2.0 200");
            assertThat(peer.isClosedByTheNode()).isTrue();
        }
    }

    @Test
    void anAddressMayOpenOnlySoManyConnectionsAndOthersAreUnaffected() throws IOException {
        String greedy = Nodes.newAddress();
        try (RawPeer first = RawPeer.to(node.sip(), greedy);
                RawPeer second = RawPeer.to(node.sip(), greedy)) {
            assertThat(first.sends(ping("")).readsResponse()).startsWith("SIP/2.0 200");
            assertThat(second.sends(ping("")).readsResponse()).startsWith("SIP/2.0 200");
            try (RawPeer third = RawPeer.to(node.sip(), greedy);
                    RawPeer other = connects()) {
                assertThatThrownBy(() -> third.sends(ping("")).readsResponse())
                        .isInstanceOfAny(java.io.EOFException.class, java.net.SocketException.class);
                assertThat(other.sends(ping("")).readsResponse()).startsWith("SIP/2.0 200");
            }
        }
    }

    @Test
    void aNodeTakesOnlySoManyConnectionsInAll() throws IOException {
        NodeProcess full =
                Nodes.node("one-connection").set("limits.connections", 1).start();
        try (RawPeer first = RawPeer.to(full.sip(), Nodes.newAddress())) {
            assertThat(first.sends(RawPeer.ping(full.sip(), "")).readsResponse())
                    .startsWith("SIP/2.0 200");
            try (RawPeer second = RawPeer.to(full.sip(), Nodes.newAddress())) {
                assertThatThrownBy(
                                () -> second.sends(RawPeer.ping(full.sip(), "")).readsResponse())
                        .isInstanceOfAny(java.io.EOFException.class, java.net.SocketException.class);
            }
            assertThat(first.sends(RawPeer.ping(full.sip(), "")).readsResponse())
                    .startsWith("SIP/2.0 200");
        }
    }

    @Test
    void aFloodGets503WithRetryAfterWhileOthersAreServed() throws IOException {
        try (RawPeer flooder = connects();
                RawPeer other = connects()) {
            flooder.sends(IntStream.range(0, 200).mapToObj(n -> ping("")).collect(Collectors.joining()));
            List<String> responses = new ArrayList<>();
            for (int i = 0; i < 200; i++) {
                responses.add(flooder.readsResponse());
            }

            assertThat(responses)
                    .anySatisfy(response -> assertThat(response)
                            .startsWith("SIP/2.0 503")
                            .contains("Retry-After: ", "Too many requests"));
            assertThat(other.sends(ping("")).readsResponse()).startsWith("SIP/2.0 200");
        }
    }

    @Test
    void theContainerKeepsNoSessionAfterAnAnsweredOrACancelledCall() {
        Network network = Network.of(node);
        Phone alice = network.registered("alice");
        Phone bob = network.registered("bob");
        Call answered = alice.calls(bob);

        Outgoing invite = alice.invites(bob);
        Incoming ringing = bob.receives("INVITE").answers(180);
        invite.receives(180);
        assertThat(node.api().metric("waypost_container_sessions")).isEqualTo(2);
        invite.cancels();
        bob.receives("CANCEL");
        ringing.answers(487);
        invite.receives(487);

        await().until(() -> node.api().metric("waypost_container_sessions") == 0);
        answered.calleeHangsUp();
    }
}

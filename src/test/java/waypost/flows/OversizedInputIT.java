package waypost.flows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.net.Addresses;
import waypost.net.Transport;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Edits;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.sip.Uri;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** Inputs that once ended or stalled a node, against one whose heap is small. {@code bench/growth} times them. */
class OversizedInputIT {
    private static NodeProcess node;
    private static Network network;

    @BeforeAll
    static void start() {
        node = Nodes.node("small-heap").javaOptions("-Xms160m -Xmx160m").start();
        network = Network.of(node);
    }

    private static Phone overTcp(String name, Map<String, ?> fields) {
        return network.phone(network.api().provision(network.newAccount(name), fields))
                .over(Transport.TCP)
                .registered();
    }

    private static byte[] request(String method, String uri, String afterFromTag) {
        return (method + " " + uri + " SIP/2.0\r\nVia: SIP/2.0/UDP 192.0.2.1;rport;branch=" + Tokens.branch()
                        + "\r\nFrom: <sip:eve@ims.test>;tag=1" + afterFromTag + "\r\nTo: <" + uri + ">\r\nCall-ID: "
                        + Tokens.callId()
                        + "\r\nCSeq: 1 " + method + "\r\n\r\n")
                .getBytes(UTF_8);
    }

    private static Set<String> statusesOfFlood(int count, String afterFromTag) throws IOException {
        Set<String> statuses = new HashSet<>();
        try (DatagramSocket socket = new DatagramSocket(0, Addresses.literal(Nodes.newAddress()))) {
            socket.setSoTimeout(30_000);
            DatagramPacket reply = new DatagramPacket(new byte[65_535], 65_535);
            for (int i = 0; i < count; i++) {
                byte[] bytes = request("MESSAGE", "sip:bob@ims.test", afterFromTag);
                socket.send(new DatagramPacket(bytes, bytes.length, node.sip()));
                socket.receive(reply);
                statuses.add(new String(reply.getData(), "SIP/2.0 ".length(), 3, UTF_8));
            }
        }
        return statuses;
    }

    @Test
    void aStrangersFloodsOfLargeMessagesLeaveTheNodeServing() throws IOException {
        assertThat(statusesOfFlood(400, ";a".repeat(30_000))).containsExactly("513");
        // Each 403 echoes these 56 kB, and its transaction would keep them for 32 s.
        String longVias = ("\r\nVia: SIP/2.0/UDP h;x=" + "a".repeat(8_000)).repeat(7);
        assertThat(statusesOfFlood(3_000, longVias)).containsExactlyInAnyOrder("403", "503");

        network.registered("alice").calls(network.registered("bob")).calleeHangsUp();
        assertThat(network.api().metric("waypost_sip_thread_cpu_seconds_total")).isPositive();
    }

    @Test
    void anEndlessHostAndThousandsOfContactsAreRefusedByTheParser() {
        Phone alice = overTcp("alice", Map.of());
        String contacts =
                IntStream.range(0, 16_000).mapToObj(n -> "<sip:" + n + "@h>").collect(Collectors.joining(","));

        SipRequest endless =
                alice.request("MESSAGE", alice.identity()).withUri(Uri.parse("sip:" + "a.".repeat(120_000)));
        assertThat(alice.sends(endless).receives(414).header("Warning")).contains("Request-URI is longer than");
        assertThat(alice.sends(alice.registration().request().with("Contact", contacts))
                        .receives(513)
                        .header("Warning"))
                .contains("Contact has more than 256 entries");
    }

    @Test
    void aHeaderTooLongForItsCriterionIsRefusedAndAUsualOneIsMatched() {
        Phone alice = overTcp("alice", Map.of("ifc", """
                <InitialFilterCriteria><Priority>1</Priority><TriggerPoint><ConditionTypeCNF>0</ConditionTypeCNF>
                <SPT><Group>0</Group><SIPHeader><Header>Subject</Header><Content>(a?){500}b</Content></SIPHeader></SPT>
                </TriggerPoint><ApplicationServer><ServerName>sip:127.9.0.1</ServerName></ApplicationServer>
                </InitialFilterCriteria>"""));

        Outgoing refused = alice.sends("OPTIONS", "sip:nobody@ims.test", Edits.header("Subject", "a".repeat(120_000)));
        Outgoing usual = alice.sends("OPTIONS", "sip:nobody@ims.test", Edits.header("Subject", "a".repeat(100)));

        refused.receives(513);
        usual.receives(404);
        assertThat(network.api().ladder(refused.callId())).contains("too long for its filter criteria");
    }

    @Test
    void aConnectionThatReadsNothingIsClosed() throws IOException {
        try (Socket socket = new Socket(node.sip().getAddress(), node.sip().getPort())) {
            // Each is answered at once with a 513 of its own size, so this is 60 MB that nobody reads.
            byte[] echoed = request("OPTIONS", "sip:ims.test", ";a=" + "b".repeat(200_000));

            assertThatThrownBy(() -> {
                        for (int i = 0; i < 300; i++) {
                            socket.getOutputStream().write(echoed);
                        }
                    })
                    .isInstanceOf(SocketException.class);
        }
    }

    @Test
    void oneUsersLargeDialogsFillOnlyTheirShareOfTheHeap() {
        Phone greedy = overTcp("greedy", Map.of()).always("NOTIFY", notify -> notify.answers(200));
        Phone other = network.registered("other");
        String from = "\"" + "x".repeat(7_500) + "\" <" + greedy.identity() + ">;tag=1";

        SipResponse refusal = IntStream.range(0, 990)
                .mapToObj(n -> greedy.subscribes(greedy.identity(), "presence", Edits.header("From", from))
                        .receivesFinal())
                .filter(SipResponse::isFailure)
                .findFirst()
                .orElseThrow();

        assertThat(refusal.status()).isEqualTo(503);
        assertThat(refusal.header("Warning")).contains("No memory for dialogs");
        other.subscribes(other.identity(), "presence", Edits.none()).receives(200);
    }
}

package waypost.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipMessage;
import waypost.testkit.Commands;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** Two phones at addresses of their own, as in a packet core, and what tests of their bearers share. */
final class Lab {
    static final String ALICE = "127.45.0.2";
    static final String BOB = "127.45.0.3";

    final NodeProcess node;
    final Network network;
    final Phone alice;
    final Phone bob;

    Lab(NodeProcess node) {
        this.node = node;
        network = Network.of(node);
        alice = network.phone(network.subscriber("alice")).at(ALICE).registered();
        bob = network.phone(network.subscriber("bob")).at(BOB).registered();
    }

    /** An audio stream of 41 kb/s, and any more lines. */
    static <M extends SipMessage<M>> UnaryOperator<M> audio(String address, int port, String... more) {
        return Edits.sdp("v=0\no=- 1 1 IN IP4 %s\ns=-\nc=IN IP4 %1$s\nt=0 0\nm=audio %d RTP/AVP 8\nb=AS:41\n"
                        .formatted(address, port)
                + String.join("\n", more));
    }

    /** Alice at port 4000 calls Bob at port 6000. */
    Call call() {
        Outgoing sent = alice.invites(bob.identity(), audio(ALICE, 4000));
        Incoming invite = bob.receives(INVITE).answers(200, audio(BOB, 6000));
        Dialog caller = sent.isAnswered();
        invite.receivesAck();
        return new Call(
                caller,
                invite.dialog(),
                invite.request(),
                sent.responses().get(sent.responses().size() - 1));
    }

    static void endsBothWays(Call call) {
        call.caller().receives(BYE).answers(200);
        call.callee().receives(BYE).answers(200);
    }

    void awaitsNoSession() {
        await().until(() -> node.api().metric("waypost_bearer_sessions") == 0);
    }

    void awaitsInTrace(String callId, String words) {
        await().untilAsserted(
                        () -> assertThat(node.api().trace(callId).toString()).contains(words));
    }

    String headline(String callId) {
        return node.api().trace(callId).get("summary").get("headline").asText();
    }

    /** These fields of each packet of the call's pcap that the filter takes, and then whatever tshark objects to. */
    List<String> tshark(String callId, String filter, String... fields) {
        String file = Nodes.folder("pcap").resolve("call.pcap").toString();
        Commands.output(
                "curl",
                "-sSf",
                "--noproxy",
                "*",
                "-o",
                file,
                "-H",
                "Authorization: Bearer " + node.api().token(),
                node.api().url() + "/api/v1/traces?format=pcap&callId=" + callId);
        List<String> command =
                new ArrayList<>(List.of("tshark", "-n", "-r", file, "-Y", filter, "-T", "fields", "-E", "separator=|"));
        Stream.concat(Stream.of(fields), Stream.of("_ws.malformed", "_ws.expert.message"))
                .forEach(field -> command.addAll(List.of("-e", field)));
        return Commands.output(command.toArray(String[]::new))
                .lines()
                .filter(line -> line.contains("|"))
                .toList();
    }
}

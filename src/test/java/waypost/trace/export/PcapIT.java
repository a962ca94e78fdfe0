package waypost.trace.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import waypost.sip.SipRequest;
import waypost.testkit.Commands;
import waypost.trace.Lane;
import waypost.trace.Script;

class PcapIT {
    @TempDir
    Path folder;

    @Test
    void tsharkReadsWhatCrossedAWireOverIpv4AndIpv6() throws IOException {
        Lane far = new Lane(Lane.Kind.NETWORK, "far.test", "[2001:db8::2]:5070");
        SipRequest message =
                Script.request("MESSAGE", "call", 1).withBody("application/octet-stream", new byte[] {0, -1, 7});
        Script script = new Script()
                .passes(message, Script.ALICE, Script.PCSCF, Script.SCSCF, far)
                .passes(message.response(200), far, Script.SCSCF, Script.PCSCF, Script.ALICE);
        Path file = Files.write(folder.resolve("call.pcap"), Pcap.of(script.report("call")));
        List<String> command = new ArrayList<>(List.of(
                "tshark",
                "-n",
                "-r",
                file.toString(),
                "-o",
                "udp.check_checksum:TRUE",
                "-o",
                "ip.check_checksum:TRUE",
                "-T",
                "fields",
                "-E",
                "separator=|"));
        Stream.of(
                        "sip.CSeq",
                        "sip.Status-Code",
                        "ip.dst",
                        "ipv6.dst",
                        "udp.dstport",
                        "ip.checksum.status",
                        "udp.checksum.status",
                        "_ws.malformed")
                .forEach(field -> command.addAll(List.of("-e", field)));

        String output = Commands.output(command.toArray(String[]::new));

        assertThat(output.lines().filter(line -> line.contains("|")).map(line -> line.replace(":", "")))
                .containsExactly(
                        "1 MESSAGE||192.0.2.10||5060|1|1|",
                        "1 MESSAGE|||2001db82|5070||1|",
                        "1 MESSAGE|200||2001db81|5060||1|",
                        "1 MESSAGE|200|192.0.2.1||5062|1|1|");
        assertThat(file).binaryContent().containsSequence('\r', '\n', 0, -1, 7);
    }
}

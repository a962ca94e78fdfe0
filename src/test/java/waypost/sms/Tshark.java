package waypost.sms;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import waypost.sip.SipRequest;
import waypost.testkit.Commands;
import waypost.testkit.Nodes;

/** Wireshark's reading of the PDUs that handsets received. */
public final class Tshark {
    private static final List<SipRequest> UNCHECKED = new ArrayList<>();

    private Tshark() {}

    static synchronized void note(SipRequest message) {
        UNCHECKED.add(message);
    }

    /** Checks that every PDU since the last call decodes, to its end and with no warning. */
    public static synchronized void decodesEveryPdu() {
        List<SipRequest> messages = List.copyOf(UNCHECKED);
        UNCHECKED.clear();
        assertThat(read(messages, "gsm_a.rp.msg_type", "_ws.expert.message", "_ws.malformed"))
                .isNotEmpty()
                .hasSameSizeAs(messages)
                .allMatch(line -> line.matches("0x0[135]\\|\\|"));
    }

    /** A line for each message, with a bar between its fields. */
    public static List<String> read(List<SipRequest> messages, String... fields) {
        Path folder = Nodes.folder("tshark");
        try {
            Files.writeString(
                    folder.resolve("dump"),
                    messages.stream()
                            .map(message ->
                                    "000000 " + HexFormat.ofDelimiter(" ").formatHex(message.body()) + "\n")
                            .collect(Collectors.joining()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Commands.output("text2pcap", "-q", "-l", "147", folder + "/dump", folder + "/sms.pcap");
        List<String> command = new ArrayList<>(List.of("tshark", "-n", "-r", folder + "/sms.pcap", "-T", "fields"));
        command.addAll(List.of("-E", "separator=|", "-o", "gsm_sms.reassemble:FALSE"));
        // The bodies go in alone, since the SIP dissector warns of any body that has a zero octet.
        command.addAll(List.of("-o", "uat:user_dlts:\"User 0 (DLT=147)\",\"gsm_a_rp\",\"0\",\"\",\"0\",\"\""));
        List.of(fields).forEach(field -> command.addAll(List.of("-e", field)));
        return Commands.output(command.toArray(String[]::new))
                .lines()
                .filter(line -> line.contains("|"))
                .toList();
    }
}

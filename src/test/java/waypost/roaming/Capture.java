package waypost.roaming;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import waypost.net.Addresses;
import waypost.server.launch.Ports;
import waypost.sip.HostPort;
import waypost.sip.Tokens;
import waypost.testkit.Commands;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

/** Records packets on the loopback interface with dumpcap, and reads them with tshark. */
public final class Capture {
    /** One UDP datagram or TCP segment. */
    record Frame(HostPort source, HostPort destination, String payload) {}

    private final int markerPort = Ports.free(InetAddress.getLoopbackAddress());
    private final Path folder = Nodes.folder("capture");
    private final Path file = folder.resolve("loopback.pcap");
    private final Program dumpcap;

    /** @param filter in the syntax of pcap-filter(7) */
    public Capture(String filter) {
        String wanted = "(" + filter + ") or udp dst port " + markerPort;
        dumpcap = Program.in(
                folder, List.of("dumpcap", "-q", "-P", "-B", "32", "-i", "lo", "-f", wanted, "-w", file.toString()));
        awaitMarker();
    }

    public static boolean isPermitted() {
        return Commands.run(new ProcessBuilder("dumpcap", "-i", "lo", "-L")).status() == 0;
    }

    static void assumePermitted() {
        assumeTrue(isPermitted(), "Capturing packets needs root, or membership of the group wireshark");
    }

    /** Every packet with a payload so far. */
    List<Frame> frames() {
        List<String> fields =
                List.of("_ws.col.Source", "_ws.col.Destination", "udp.port", "tcp.port", "udp.payload", "tcp.payload");
        return tshark("udp or tcp.len > 0", fields).stream()
                .map(line -> frame(line.split("\t", -1)))
                .toList();
    }

    /** A line of tab-separated fields for each packet so far that matches a display filter. */
    public List<String> tshark(String displayFilter, List<String> fields) {
        awaitMarker();
        Path table = folder.resolve("fields.txt");
        List<String> command = new ArrayList<>(List.of("sh", "-c", "exec \"$@\" > \"$0\"", table.toString()));
        command.addAll(List.of("tshark", "-n", "-r", file.toString(), "-T", "fields"));
        command.addAll(List.of("-Y", "(" + displayFilter + ") and not udp.dstport == " + markerPort));
        fields.forEach(field -> command.addAll(List.of("-e", field)));
        Commands.output(command.toArray(String[]::new));
        return read(table).lines().toList();
    }

    private static Frame frame(String[] fields) {
        String[] ports = (fields[2] + fields[3]).split(",");
        return new Frame(
                new HostPort(Addresses.host(Addresses.literal(fields[0])), Integer.parseInt(ports[0])),
                new HostPort(Addresses.host(Addresses.literal(fields[1])), Integer.parseInt(ports[1])),
                new String(HexFormat.of().parseHex(fields[4] + fields[5]), ISO_8859_1));
    }

    /** Packets reach the file late, but in order: once a marker is there, so is all before it. */
    private void awaitMarker() {
        String marker = "marker " + Tokens.tag();
        DatagramPacket packet = new DatagramPacket(
                marker.getBytes(UTF_8), marker.length(), InetAddress.getLoopbackAddress(), markerPort);
        dumpcap.until("recording a marker", () -> {
            if (Files.exists(file) && read(file).contains(marker)) {
                return true;
            }
            try (DatagramSocket socket = new DatagramSocket()) {
                socket.send(packet);
                return false;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private static String read(Path path) {
        try {
            return Files.readString(path, ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

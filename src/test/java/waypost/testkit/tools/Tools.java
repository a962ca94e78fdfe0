package waypost.testkit.tools;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import waypost.net.Addresses;
import waypost.net.Transport;
import waypost.server.launch.NodeProcess;
import waypost.server.launch.Ports;
import waypost.testkit.Certificates;

/** What the drivers of outside programs share. */
final class Tools {
    private static final InetAddress LOOPBACK = Addresses.literal("127.0.0.1");
    private static final int MEDIA_PORTS = 8;

    private Tools() {}

    static int port() {
        return Ports.free(LOOPBACK);
    }

    /** An even port, and several after it that nothing else will be given. */
    static int mediaPort() {
        int first = port();
        IntStream.range(0, MEDIA_PORTS).forEach(i -> port());
        return first + first % 2;
    }

    static List<String> words(String format, Object... values) {
        return List.of(format.formatted(values).split(" "));
    }

    static void write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The P-CSCF as a softphone's outbound proxy. */
    static String proxyUri(NodeProcess pcscf, Transport transport) {
        InetSocketAddress address =
                transport == Transport.TLS ? Certificates.of(pcscf).address() : pcscf.sip();
        return "sip:" + Addresses.hostPort(address) + ";transport=" + transport.parameter();
    }
}

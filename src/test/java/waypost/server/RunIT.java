package waypost.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.net.Addresses;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Commands;
import waypost.testkit.Nodes;

/** How {@code bin/waypost run} starts, refuses to start, and stops. */
class RunIT {
    private final InetAddress address = Addresses.literal(Nodes.newAddress());

    private String refusal(String... assignments) {
        List<String> arguments = new ArrayList<>(List.of(
                "run",
                "--data",
                Nodes.folder("refused").toString(),
                "--set",
                "sip.address=" + address.getHostAddress()));
        Arrays.stream(assignments).forEach(assignment -> arguments.addAll(List.of("--set", assignment)));
        Commands.Result result = Commands.waypost(arguments.toArray(String[]::new));
        assertThat(result.status()).as(result.output()).isEqualTo(1);
        assertThat(result.output().lines()).hasSize(1);
        return result.output();
    }

    @Test
    void saysWhereItListensReportsToNobodyAndStopsCleanly() {
        NodeProcess node = Nodes.node("run").start();
        org.awaitility.Awaitility.await().until(() -> node.log().contains("Next: "));
        String threads = Commands.output(
                Path.of(System.getProperty("java.home"), "bin/jcmd").toString(),
                Long.toString(node.process().pid()),
                "Thread.print");

        assertThat(node.log())
                .contains(
                        "SIP      " + node.hostPort() + " (UDP and TCP)",
                        "HTTP     " + node.api().url(),
                        "serves only this machine");
        assertThat(threads).contains("\"sip-").doesNotContainIgnoringCase("reporter");
        assertThat(node.stop()).isZero();
        assertThat(node.log()).endsWith("Waypost has stopped.\n").doesNotContain("WARN");
    }

    @Test
    void anUnknownSettingIsOneLine() {
        assertThat(refusal("sip.prot=1")).contains("did you mean sip.port?");
    }

    @Test
    void aSipPortInUseIsOneLine() throws IOException {
        try (DatagramSocket taken = new DatagramSocket(0, address)) {
            assertThat(refusal("sip.port=" + taken.getLocalPort()))
                    .contains("Cannot listen for SIP", taken.getLocalPort() + " (UDP)", "sip.port");
        }
    }

    @Test
    void anHttpPortInUseIsOneLine() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, address)) {
            assertThat(refusal("http.port=" + taken.getLocalPort())).contains("Cannot listen for HTTP", "http.port");
        }
    }

    @Test
    void aMissingOrBrokenCertificateIsOneLine() {
        assertThat(refusal("sip.tls-port=5061")).contains("TLS needs tls.certificate");
        assertThat(refusal("http.tls=true", "tls.certificate=pom.xml", "tls.key=pom.xml"))
                .contains("pom.xml");
    }
}

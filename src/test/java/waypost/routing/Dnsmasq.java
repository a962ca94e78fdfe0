package waypost.routing;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import waypost.server.launch.Ports;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

/** Debian's dnsmasq on loopback. It knows only the records given, and asks no other server. */
final class Dnsmasq {
    private final int port = Ports.free(InetAddress.getLoopbackAddress());
    private final Program program;

    /** @param records options such as {@code host-record=a.test,127.0.0.2} */
    Dnsmasq(String... records) {
        List<String> command = new ArrayList<>(List.of(
                "/usr/sbin/dnsmasq",
                "--no-daemon",
                "--conf-file=/dev/null",
                "--no-resolv",
                "--no-hosts",
                "--bind-interfaces",
                "--listen-address=127.0.0.1",
                "--port=" + port,
                "--local=/test/arpa/",
                "--local-ttl=600",
                "--log-queries"));
        Arrays.stream(records).map(option -> "--" + option).forEach(command::add);
        program = Program.in(Nodes.folder("dnsmasq"), command);
        program.prints("started");
    }

    String address() {
        return "127.0.0.1:" + port;
    }

    long queriesFor(String name) {
        return program.output()
                .lines()
                .filter(line -> line.contains("query[A] " + name + " "))
                .count();
    }
}

package waypost.testkit.tools;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import waypost.net.Addresses;
import waypost.server.launch.Ports;
import waypost.sip.HostPort;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

/** Kamailio as someone else's server, on one UDP port of a loopback address. */
public final class Kamailio {
    private static final String PREAMBLE = """
            #!KAMAILIO
            log_stderror=yes
            disable_tcp=yes
            auto_aliases=no
            dns=no
            rev_dns=no
            use_dns_cache=off
            children=1
            """;

    private final InetSocketAddress address;

    /** Picks its port, so that other servers can be told of it before it starts. */
    public Kamailio(String host) {
        InetAddress bound = Addresses.literal(host);
        address = new InetSocketAddress(bound, Ports.free(bound));
    }

    /** Starts it and waits until it listens. The script holds {@code loadmodule} lines and routes, but no {@code listen}. */
    public Program start(String script) {
        Path folder = Nodes.folder("kamailio");
        Tools.write(folder.resolve("kamailio.cfg"), PREAMBLE + "listen=udp:" + hostPort() + "\n" + script);
        String binary = Files.exists(Path.of("/usr/sbin/kamailio")) ? "/usr/sbin/kamailio" : "kamailio";
        Program program = Program.in(
                folder,
                List.of(binary, "-DD", "-E", "-m", "32", "-f", folder + "/kamailio.cfg", "-Y", folder.toString()));
        program.listensOnUdp(address.getPort());
        return program;
    }

    public InetSocketAddress address() {
        return address;
    }

    public HostPort hostPort() {
        return Addresses.hostPort(address);
    }
}

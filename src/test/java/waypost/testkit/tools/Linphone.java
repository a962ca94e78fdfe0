package waypost.testkit.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import waypost.net.Transport;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.testkit.Certificates;
import waypost.testkit.Commands;
import waypost.testkit.Housekeeping;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

/** A headless linphonec that answers by itself, plays a tone, publishes its presence and logs to a file. */
public final class Linphone {
    private final Path folder = Nodes.folder("linphone");
    private final Program program;

    /**
     * Starts linphonec and waits until it has registered.
     *
     * @param moreConfig sections to add to its configuration file
     */
    public Linphone(Account account, NodeProcess pcscf, Transport transport, Tone tone, String... moreConfig) {
        provideDefaultRoute();
        tone.write(folder.resolve("tone.wav"));
        // It makes its databases in this folder, but not the folder.
        Tools.write(folder.resolve(".local/share/linphone/keep"), "");
        Tools.write(folder.resolve("linphone.rc"), config(account, pcscf, transport) + String.join("\n", moreConfig));
        ProcessBuilder builder =
                new ProcessBuilder(Tools.words("stdbuf -oL linphonec -a -d 5 -l debug.log -c %s", "linphone.rc"));
        builder.environment().keySet().removeIf(name -> name.startsWith("XDG_"));
        builder.environment().put("HOME", folder.toString());
        program = new Program(folder, builder.directory(folder.toFile()));
        command("soundcard use files");
        command("play tone.wav");
        program.until("registering", () -> debugLog().contains("LinphoneRegistrationOk"));
    }

    private static String config(Account account, NodeProcess pcscf, Transport transport) {
        String proxy = Tools.proxyUri(pcscf, transport);
        return """
                [sip]
                sip_port=%d
                sip_tcp_port=%d
                sip_tls_port=%d
                root_ca=%s
                bind_address=127.0.0.1
                use_ipv6=0
                default_proxy=0
                [net]
                firewall_policy=0
                stun_server=
                dns_srv_enabled=0
                dns_search_enabled=0
                [rtp]
                bind_address=127.0.0.1
                audio_rtp_port=%d
                [video]
                capture=0
                display=0
                [proxy_0]
                reg_proxy=<%s>
                reg_route=<%s;lr>
                reg_identity=%s
                reg_expires=600
                reg_sendregister=1
                publish=1
                [auth_info_0]
                username=%s
                userid=%s
                passwd=%s
                realm=%s
                domain=%s
                """.formatted(
                        Tools.port(),
                        Tools.port(),
                        Tools.port(),
                        transport == Transport.TLS ? Certificates.of(pcscf).certificate() : "",
                        Tools.mediaPort(),
                        proxy,
                        proxy,
                        account.uri(),
                        account.user(),
                        account.privateId(),
                        account.password(),
                        account.domain(),
                        account.domain());
    }

    /** linphonec believes it is offline without a default route. A namespace with only loopback gets one that leads nowhere. */
    private static void provideDefaultRoute() {
        try {
            if (NetworkInterface.networkInterfaces().allMatch(link -> "lo".equals(link.getName()))
                    && Commands.output("ip", "route", "show", "default").isBlank()) {
                Commands.output("ip", "address", "add", "192.0.2.77/32", "dev", "lo");
                Commands.output("ip", "route", "add", "default", "dev", "lo", "src", "192.0.2.77");
                Housekeeping.closeLater(() -> Commands.output("ip", "address", "del", "192.0.2.77/32", "dev", "lo"));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Gives a command, such as {@code call URI}, {@code terminate} or {@code friend add NAME URI}. */
    public void command(String line) {
        program.types(line);
    }

    /** Its debug log so far, which holds every SIP message. */
    public String debugLog() {
        try {
            Path log = folder.resolve("debug.log");
            return Files.exists(log) ? new String(Files.readAllBytes(log), UTF_8) : "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Program program() {
        return program;
    }
}

package waypost.testkit.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import waypost.net.Addresses;
import waypost.net.Transport;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.testkit.Certificates;
import waypost.testkit.Commands;
import waypost.testkit.Nat;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

/** A headless baresip that answers by itself, plays a tone, records what it hears and prints its SIP messages. */
public final class Baresip {
    private final Path folder = Nodes.folder("baresip");
    private final int consolePort = Tools.port();
    private final Program program;
    private final Nat nat;

    /**
     * Starts baresip and waits until it has registered.
     *
     * @param watched identities whose presence it subscribes to; with any, it also publishes its own
     */
    public Baresip(Account account, NodeProcess pcscf, Transport transport, Tone tone, String... watched) {
        this(account, pcscf, transport, tone, null, watched);
    }

    /** The same behind a NAT, over UDP. */
    public Baresip(Account account, NodeProcess pcscf, Nat nat, Tone tone) {
        this(account, pcscf, Transport.UDP, tone, nat, new String[0]);
    }

    private Baresip(Account account, NodeProcess pcscf, Transport transport, Tone tone, Nat nat, String[] watched) {
        this.nat = nat;
        tone.write(folder.resolve("tone.wav"));
        Tools.write(
                folder.resolve("config"),
                config(
                        transport == Transport.TLS
                                ? "sip_cafile " + Certificates.of(pcscf).certificate()
                                : ""));
        Tools.write(
                folder.resolve("accounts"),
                "<%s>;auth_user=%s;auth_pass=%s;outbound=\"%s\";regint=600;pubint=%d;answermode=auto%n"
                        .formatted(
                                account.uri(),
                                account.privateId(),
                                account.password(),
                                Tools.proxyUri(pcscf, transport),
                                watched.length == 0 ? 0 : 600));
        Tools.write(
                folder.resolve("contacts"),
                Arrays.stream(watched)
                        .map(uri -> "<" + uri + ">;presence=p2p\n")
                        .collect(Collectors.joining()));
        List<String> command = Tools.words("stdbuf -oL baresip -4 -s -f .");
        program = Program.in(folder, nat == null ? command : nat.behind(command));
        program.prints("200 OK.*binding");
    }

    private String config(String trust) {
        int media = Tools.mediaPort();
        String address = nat == null ? "127.0.0.1" : nat.inside();
        // It listens for TLS one port above its SIP port. Its DNS server is a closed loopback port.
        return """
                module_path /usr/lib/baresip/modules
                sip_listen %s:%d
                net_interface %s
                dns_server 127.0.0.1:%d
                rtp_ports %d-%d
                cons_listen 127.0.0.1:%d
                %s
                audio_source aufile,tone.wav
                audio_player aubridge,player
                audio_alert aubridge,alert
                snd_path .
                module cons.so
                module g711.so
                module aufile.so
                module aubridge.so
                module sndfile.so
                module_tmp uuid.so
                module_tmp account.so
                module_app contact.so
                module_app menu.so
                module_app presence.so
                """.formatted(address, Tools.mediaPort(), address, Tools.port(), media, media + 5, consolePort, trust);
    }

    /** Gives a console command, such as {@code /dial URI}, {@code /hangup} or {@code /presence_online}. */
    public void command(String line) {
        if (nat != null) {
            Commands.run(new ProcessBuilder(
                            nat.behind(List.of("bash", "-c", "echo \"$0\" > /dev/udp/127.0.0.1/" + consolePort, line))))
                    .succeeded();
            return;
        }
        byte[] bytes = (line + "\n").getBytes(UTF_8);
        InetAddress loopback = Addresses.literal("127.0.0.1");
        try (DatagramSocket socket = new DatagramSocket(0, loopback)) {
            socket.send(new DatagramPacket(bytes, bytes.length, loopback, consolePort));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits until the audio that it has decoded holds a tone. */
    public void hears(Tone tone) {
        program.until(
                "hearing " + tone,
                () -> Arrays.stream(folder.toFile().listFiles())
                        .anyMatch(file -> file.getName().endsWith("-dec.wav") && tone.isIn(file.toPath())));
    }

    public Program program() {
        return program;
    }
}

package waypost.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Commands;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

/**
 * The manual's commands as they are printed, page after page in one folder. They run in a network namespace whose
 * loopback has the manual's addresses, so that its ports are free and nothing leaves.
 */
class ManualCommandsIT {
    private static final List<String> PAGES = List.of(
            "README.md", "docs/phones.md", "docs/sim.md", "docs/subscribers.md", "docs/api.md", "docs/storage.md");
    private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(\\w+)\n(.*?)^ *```");
    private static final Pattern NAMED_FILE = Pattern.compile("# (\\S+\\.\\w+)\n");
    /** The demos and the tests have tests of their own, and db stands for the reader's PostgreSQL. */
    private static final Pattern NOT_RUN = Pattern.compile("^bin/(test|waypost demo)|jdbc:postgresql://db");

    /** What the reader does by hand: keep a node in another terminal, stop it, and have a phone send something. */
    private static final String READER = """
            set -eE
            trap 'echo "Failed: $BASH_COMMAND"' ERR
            ip link set lo up
            ip address add 192.168.1.10/32 dev lo
            ip address add 10.45.0.1/32 dev lo
            curl() { command curl --silent --show-error --fail-with-body --noproxy '*' "$@"; }
            stop_node() { [[ -z ${node:-} ]] || { kill $node; wait $node; node=; }; }
            trap stop_node EXIT
            await_node() {
              node=$!
              until grep -qs '^Next:' node.log; do kill -0 $node; sleep 0.1; done
              cat node.log
              local address=$(grep -oP 'SIP +\\K[0-9.]+' node.log)
              exec 3<>/dev/udp/$address/5060
              printf '%s\\r\\n' 'MESSAGE sip:bob@ims.test SIP/2.0' "Via: SIP/2.0/UDP $address;rport;branch=z9hG4bK1" \\
                'From: <sip:alice@ims.test>;tag=1' 'To: <sip:bob@ims.test>' 'Call-ID: 1' 'CSeq: 1 MESSAGE' \\
                'Max-Forwards: 70' '' >request
              cat request >&3
              head -c 11 <&3
            }
            """;

    @Test
    void everyCommandSucceeds() throws IOException {
        List<String> isolated = List.of("unshare", "--map-root-user", "--net");
        assumeTrue(
                Commands.run(new ProcessBuilder("sh", "-c", String.join(" ", isolated) + " true"))
                                .status()
                        == 0,
                "This user may not make a network namespace");
        Path folder = Nodes.folder("manual");
        Files.createSymbolicLink(folder.resolve("bin"), Installation.launcher().getParent());
        StringBuilder script = new StringBuilder(READER);
        for (String page : PAGES) {
            Matcher block = BLOCK.matcher(Files.readString(Path.of(page)));
            while (block.find()) {
                String text = block.group(2).stripTrailing().stripIndent() + "\n";
                Matcher name = NAMED_FILE.matcher(text);
                if ("sh".equals(block.group(1))) {
                    text.replace("\\\n", "").lines().forEach(command -> script.append(asTyped(command)));
                } else if (name.lookingAt()) {
                    Files.writeString(folder.resolve(name.group(1)), text);
                }
            }
        }
        Files.writeString(folder.resolve("manual.sh"), script);
        ProcessBuilder reader = new ProcessBuilder(new ArrayList<>(isolated)).directory(folder.toFile());
        reader.command().addAll(List.of("bash", "manual.sh"));
        reader.environment().put("JAVA_OPTS", NodeProcess.QUICK_START);

        assertThat(new Program(folder, reader).awaitExit(Duration.ofMinutes(6)).succeeded())
                .containsSubsequence(
                        "serves only this machine. For phones on other machines, add --set sip.address=",
                        "Password: ",
                        "Saved alice@ims.test",
                        "Saved 001010000000001@",
                        "Read as",
                        "Restored monday.zip");
    }

    private static String asTyped(String command) {
        if (NOT_RUN.matcher(command).find()) {
            return "";
        }
        if (command.startsWith("bin/waypost run")) {
            return "stop_node\nrm -f node.log\n{ exec " + command + "\n} >node.log 2>&1 &\nawait_node\n";
        }
        return (command.startsWith("bin/waypost restore") ? "stop_node\n" : "") + "{ " + command
                + "\n} <<<a-password\n";
    }
}

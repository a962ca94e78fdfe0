package waypost.roaming;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.server.Installation;
import waypost.testkit.Commands;

class RoamingDemoIT {
    @Test
    void theDemoPrintsEachLadderLeavesNoProcessAndSendsNothingMalformed() {
        Capture capture = Capture.isPermitted() ? new Capture("host 127.0.1.1 or net 127.0.2.0/23") : null;

        String output = Commands.waypost("demo", "roaming", "--thig", "token").succeeded();

        assertThat(output)
                .containsSubsequence(
                        "== Alice registers",
                        "REGISTER",
                        "== Alice calls Bob ==",
                        "UPDATE",
                        "== Bob calls Alice ==",
                        "BYE")
                .containsSubsequence("who is busy", "486", "and cancels", "CANCEL", "487", "All five flows held.")
                .contains("THIG", "127.0.1.1:", "127.0.2.1:", "127.0.2.2:", "127.0.3.1:");
        assertThat(ProcessHandle.allProcesses()
                        .map(process -> process.info().commandLine().orElse("")))
                .noneMatch(line -> line.contains("waypost-roaming-")
                        && line.contains(Installation.home().toString()));
        Capture.assumePermitted();
        assertThat(capture.tshark(
                        "sip.Method or _ws.malformed or (sip and _ws.expert.group == \"Malformed\")",
                        List.of("sip.Method", "_ws.malformed", "_ws.expert.message")))
                .contains("REGISTER\t\t", "INVITE\t\t", "PRACK\t\t", "UPDATE\t\t", "BYE\t\t", "CANCEL\t\t")
                .allMatch(line -> line.matches("[A-Z,]+\t\t"));
    }

    @Test
    void anUnknownModeIsNamed() {
        Commands.Result result = Commands.waypost("demo", "roaming", "--thig", "off");

        assertThat(result.status()).isNotZero();
        assertThat(result.output()).contains("--thig off: expected b2bua or token");
    }
}

package waypost.server.demo.roaming;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import waypost.config.SettingsException;
import waypost.config.Values;
import waypost.server.launch.LaunchException;
import waypost.server.launch.NodeProcess;
import waypost.server.launch.ScratchFolder;
import waypost.server.phone.UnexpectedFlow;
import waypost.thig.ThigSettings;

/** {@code waypost demo roaming}: the nodes of {@code conf/examples}, and a roaming user's calls through them. */
@Command(
        name = "roaming",
        description = "Starts three networks, runs a roaming user's calls through a THIG, and prints their ladders.")
public final class RoamingDemo implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--thig",
            paramLabel = "b2bua|token",
            description = "How the home network hides itself. Default: b2bua")
    private String thig = "b2bua";

    @Option(names = "--stay", description = "Keeps the nodes up afterwards, and prints what to type into softphones.")
    private boolean stay;

    @Override
    public Integer call() throws IOException, InterruptedException {
        ThigSettings.Mode mode = switch (thig.toLowerCase(Locale.ROOT)) {
            case "b2bua" -> ThigSettings.Mode.B2BUA;
            case "token" -> ThigSettings.Mode.TOKEN;
            default -> throw new SettingsException("--thig " + thig + ": expected b2bua or token");
        };
        PrintWriter out = spec.commandLine().getOut();
        try (ScratchFolder folder = new ScratchFolder("waypost-roaming-")) {
            RoamingNetworks networks = RoamingNetworks.fromExamples(folder.path(), mode);
            announce(networks, mode, out);
            NodeProcess.startAll(networks.all().toArray(NodeProcess[]::new));
            RoamingStory story = new RoamingStory(networks, out);
            story.run();
            out.printf("%nAll five flows held.%n");
            if (stay) {
                story.printSoftphoneSettings();
                return networks.border().process().waitFor();
            }
            return 0;
        } catch (LaunchException | UnexpectedFlow e) {
            spec.commandLine().getErr().println("The demo failed: " + e.getMessage());
            return 1;
        }
    }

    private static void announce(RoamingNetworks networks, ThigSettings.Mode mode, PrintWriter out) {
        String row = "  %-16s %s%n";
        out.println("Starting four nodes from conf/examples ...");
        out.printf(row, networks.visited().hostPort(), "visited.test: a P-CSCF");
        out.printf(
                row,
                networks.border().hostPort(),
                "home.test: the I-CSCF, with a THIG in " + Values.spelling(mode) + " mode");
        out.printf(row, networks.core().hostPort(), "home.test: the S-CSCF, hidden");
        out.printf(row, networks.other().hostPort(), "other.test: every role");
    }
}

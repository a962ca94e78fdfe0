package waypost.server.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import waypost.app.AllSettings;
import waypost.config.HttpSettings;
import waypost.config.Setting;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.net.Addresses;
import waypost.net.LanAddress;
import waypost.proxy.NodeSettings;
import waypost.server.demo.roaming.RoamingDemo;
import waypost.server.launch.LaunchException;
import waypost.server.launch.NodeProcess;
import waypost.server.launch.Ports;
import waypost.server.launch.ScratchFolder;
import waypost.server.phone.UnexpectedFlow;

/** {@code waypost demo}: a throwaway node, and a first call through it. */
@Command(
        name = "demo",
        subcommands = RoamingDemo.class,
        description = "Starts a node, runs a call between two built-in phones, and prints its ladder.")
public final class DemoCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--stay", description = "Keeps the node up afterwards, and prints what to type into a softphone.")
    private boolean stay;

    @Option(
            names = "--address",
            paramLabel = "IP",
            description = "Short for --set sip.address=IP, for phones on other machines. Default: 127.0.0.1")
    private String address = "127.0.0.1";

    @Option(names = "--set", paramLabel = "key=value", description = "Overrides one setting, as for run.")
    private List<String> assignments = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        InetAddress typed = Addresses.literal(address);
        if (typed == null || typed.isAnyLocalAddress()) {
            throw new SettingsException("--address " + address + ": expected one IP address of this machine");
        }
        Settings settings = new Settings(AllSettings.CATALOG).withAssignment("sip.address=" + Addresses.bare(typed));
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        PrintWriter out = spec.commandLine().getOut();
        try (ScratchFolder folder = new ScratchFolder("waypost-demo-")) {
            NodeProcess node = node(folder.path(), settings);
            out.println("Starting a node with every role on " + node.hostPort() + " ...");
            FirstCall demo = new FirstCall(node.start(), out);
            demo.run();
            if (stay) {
                demo.printSoftphoneSettings();
                return node.process().waitFor();
            }
            out.println("To keep the node up for a softphone and the console: bin/waypost demo --stay");
            return 0;
        } catch (LaunchException | UnexpectedFlow e) {
            spec.commandLine().getErr().println("The demo failed: " + e.getMessage());
            return 1;
        }
    }

    private NodeProcess node(Path folder, Settings settings) {
        InetAddress host = settings.get(NodeSettings.ADDRESS);
        if (host.isAnyLocalAddress() || !Ports.canListenOn(host)) {
            throw new SettingsException("The demo needs one IP address of this machine, as in " + LanAddress.option());
        }
        NodeProcess node = new NodeProcess(
                folder,
                new InetSocketAddress(host, port(settings, NodeSettings.PORT, host)),
                port(settings, HttpSettings.PORT, NodeProcess.httpAddressFor(host)));
        for (String assignment : assignments) {
            String[] parts = assignment.split("=", 2);
            node.set(parts[0].strip(), parts[1]);
        }
        return node;
    }

    private static int port(Settings settings, Setting<Integer> port, InetAddress host) {
        return settings.isGiven(port) ? settings.get(port) : Ports.preferring(settings.get(port), host);
    }
}

package waypost.server.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import waypost.config.SettingsException;
import waypost.net.Addresses;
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
    private static final int USUAL_SIP_PORT = 5060;
    private static final int USUAL_HTTP_PORT = 8080;

    @Spec
    private CommandSpec spec;

    @Option(names = "--stay", description = "Keeps the node up afterwards, and prints what to type into a softphone.")
    private boolean stay;

    @Option(
            names = "--address",
            paramLabel = "IP",
            description = "The address for SIP, if a phone is on another machine. Default: 127.0.0.1")
    private String address = "127.0.0.1";

    @Override
    public Integer call() throws IOException, InterruptedException {
        InetAddress host = Addresses.literal(address);
        if (host == null || host.isAnyLocalAddress()) {
            throw new SettingsException("--address " + address + ": expected one IP address of this machine");
        }
        PrintWriter out = spec.commandLine().getOut();
        try (ScratchFolder folder = new ScratchFolder("waypost-demo-")) {
            NodeProcess node = new NodeProcess(
                    folder.path(),
                    new InetSocketAddress(host, Ports.preferring(USUAL_SIP_PORT, host)),
                    Ports.preferring(USUAL_HTTP_PORT, NodeProcess.httpAddressFor(host)));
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
}

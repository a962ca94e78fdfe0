package waypost.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import waypost.net.Addresses;
import waypost.server.launch.NodeProcess;

/** Makes nodes for tests. None is started yet: give it settings, then call {@code start} or {@code startAll}. */
public final class Nodes {
    /** A value for {@code keys.secrets}, which the nodes of one network share. */
    public static final String SECRET = "a-secret-for-tests-only";

    private static final AtomicInteger COUNT = new AtomicInteger();

    private Nodes() {}

    /** A node on a loopback address of its own, stopped after the test or class that made it. */
    public static NodeProcess node(String name) {
        return Housekeeping.closeLater(lasting(name));
    }

    /** The same on a given address, such as {@code ::1}. */
    public static NodeProcess node(String name, String address) {
        return Housekeeping.closeLater(lasting(name, address));
    }

    /** A node that stays for the whole run, for classes to share. */
    public static NodeProcess lasting(String name) {
        return lasting(name, newAddress());
    }

    public static NodeProcess lasting(String name, String address) {
        NodeProcess node = NodeProcess.at(folder(name), Addresses.literal(address));
        NodeLogs.watch(node);
        return node;
    }

    /** A loopback address that nothing else in this run has. */
    public static String newAddress() {
        int number = COUNT.getAndIncrement();
        return "127.10." + number / 250 + "." + (number % 250 + 1);
    }

    /** A new, empty folder under {@code target/it}, which is kept for reading after the run. */
    public static Path folder(String name) {
        try {
            return Files.createTempDirectory(Files.createDirectories(Path.of("target", "it")), name + "-")
                    .toAbsolutePath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The nodes' addresses, as {@code peers.nodes} lists them. */
    public static String addresses(NodeProcess... nodes) {
        return Arrays.stream(nodes)
                .map(node -> Addresses.bare(node.sip().getAddress()))
                .collect(Collectors.joining(","));
    }
}

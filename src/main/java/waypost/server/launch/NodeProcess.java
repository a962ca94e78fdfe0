package waypost.server.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import waypost.app.AllSettings;
import waypost.config.HttpSettings;
import waypost.config.Settings;
import waypost.net.Addresses;
import waypost.server.Installation;
import waypost.sip.HostPort;
import waypost.sip.Tokens;

/** One node, run by {@code bin/waypost run} with its data and its log in a folder. It ends when this process does. */
public final class NodeProcess implements AutoCloseable {
    /** JVM options that favour a cheap start over speed under load. */
    public static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    private static final Duration START_LIMIT = Duration.ofMinutes(3);
    private static final Duration POLL = Duration.ofMillis(100);

    private final Path folder;
    private final InetSocketAddress sip;
    private final InetSocketAddress http;
    private final Map<String, String> settings = new LinkedHashMap<>();
    private final List<String> command =
            new ArrayList<>(List.of(Installation.launcher().toString(), "run"));

    private String javaOptions = QUICK_START;
    private @Nullable Process process;

    /** A node that is not yet started. */
    public NodeProcess(Path folder, InetSocketAddress sip, int httpPort) {
        this.folder = folder.toAbsolutePath();
        this.sip = sip;
        this.http = new InetSocketAddress(httpAddressFor(sip.getAddress()), httpPort);
        settings.put("sip.address", Addresses.bare(sip.getAddress()));
        settings.put("sip.port", Integer.toString(sip.getPort()));
        settings.put("http.port", Integer.toString(httpPort));
        settings.put("admin.token", Tokens.hex(16));
        // A cold node on a busy machine is slow, not overloaded, and a flow that it shed would prove nothing.
        settings.put("limits.admission-delay", "20s");
    }

    /** Where the admin port of a node with this SIP address listens. */
    public static InetAddress httpAddressFor(InetAddress sipAddress) {
        return HttpSettings.listenAddress(new Settings(AllSettings.CATALOG), sipAddress)
                .getAddress();
    }

    /** A node on free ports of an address. */
    public static NodeProcess at(Path folder, InetAddress address) {
        return new NodeProcess(folder, new InetSocketAddress(address, Ports.free(address)), Ports.free(address));
    }

    /** Gives a setting, from the next start on. */
    public NodeProcess set(String key, Object value) {
        settings.put(key, value.toString());
        return this;
    }

    /** Reads settings from a file. Those given by {@link #set}, and the address and ports, override it. */
    public NodeProcess config(Path file) {
        command.addAll(List.of("--config", file.toAbsolutePath().toString()));
        return this;
    }

    /** Gives its JVM more options, such as a heap size. */
    public NodeProcess javaOptions(String more) {
        javaOptions += " " + more;
        return this;
    }

    /** Runs another copy of {@code bin/waypost}, such as that of an unpacked archive. */
    public NodeProcess launcher(Path script) {
        command.set(0, script.toString());
        return this;
    }

    /** Starts several nodes side by side, and waits for them all. */
    public static void startAll(NodeProcess... nodes) {
        Arrays.stream(nodes).forEach(NodeProcess::launch);
        Arrays.stream(nodes).forEach(NodeProcess::awaitHealthy);
    }

    /** Starts the node, or starts it again on the same data, and waits until it serves SIP. */
    public NodeProcess start() {
        startAll(this);
        return this;
    }

    /** Starts the node without waiting for it. */
    public Process launch() {
        List<String> line = new ArrayList<>(command);
        line.addAll(List.of("--data", dataFolder().toString()));
        settings.forEach((key, value) -> line.addAll(List.of("--set", key + "=" + value)));
        ProcessBuilder builder = new ProcessBuilder(line);
        // Variables meant for the user's own node, such as its database, must not reach this one.
        builder.environment().keySet().removeIf(name -> name.startsWith("WAYPOST_"));
        builder.environment().put("JAVA_OPTS", javaOptions);
        Process started = Children.start(builder, logFile());
        process = started;
        return started;
    }

    private void awaitHealthy() {
        long deadline = System.nanoTime() + START_LIMIT.toNanos();
        AdminApi api = api();
        while (!api.isHealthy()) {
            Process running = process();
            running.onExit()
                    .completeOnTimeout(running, POLL.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
            if (!running.isAlive() || System.nanoTime() > deadline) {
                close();
                throw new LaunchException("The node in " + folder + " did not start:\n" + log());
            }
        }
    }

    /** Ends the node as {@code kill -9} does. */
    public void kill() {
        Children.kill(process());
    }

    /** Ends the node with SIGTERM, and returns its exit status. */
    public int stop() {
        return Children.stop(process());
    }

    public Process process() {
        return Objects.requireNonNull(process, "The node was never started");
    }

    public InetSocketAddress sip() {
        return sip;
    }

    /** The SIP address and port, as a URI or a setting spells them. */
    public HostPort hostPort() {
        return Addresses.hostPort(sip);
    }

    public String domain() {
        return settings.getOrDefault("domain", "ims.test");
    }

    public AdminApi api() {
        return new AdminApi("http://" + Addresses.hostPort(http), Objects.requireNonNull(settings.get("admin.token")));
    }

    public Path dataFolder() {
        return folder.resolve("data");
    }

    public Path logFile() {
        return folder.resolve("node.log");
    }

    /** All that the node has printed, over all its starts. */
    public String log() {
        try {
            return new String(Files.readAllBytes(logFile()), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        if (process != null) {
            stop();
        }
    }
}

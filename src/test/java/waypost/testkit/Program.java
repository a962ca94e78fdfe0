package waypost.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import waypost.server.launch.Children;

/** A running outside program, with its output in a file. It is stopped after the test or class that started it. */
public final class Program implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Path log;
    private final Process process;
    private int readUpTo;

    public Program(Path folder, ProcessBuilder builder) {
        log = folder.resolve("output.log");
        process = Children.start(builder, log);
        Housekeeping.closeLater(this);
    }

    /** Starts a program with a folder as its working directory. */
    public static Program in(Path folder, List<String> command) {
        return new Program(folder, new ProcessBuilder(command).directory(folder.toFile()));
    }

    public String output() {
        return read(log);
    }

    /** Waits until some socket is bound to an IPv4 UDP port. Binding it to find out could take it from the program. */
    public void listensOnUdp(int port) {
        String bound = ":%04X 00000000:0000".formatted(port);
        until("listening on " + port, () -> read(Path.of("/proc/net/udp")).contains(bound));
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for a pattern to be printed after the last one that was waited for, and returns the match. */
    public Matcher prints(String pattern) {
        Pattern wanted = Pattern.compile(pattern);
        until("printing " + pattern, () -> wanted.matcher(output()).find(readUpTo));
        Matcher match = wanted.matcher(output());
        match.find(readUpTo);
        readUpTo = match.end();
        return match;
    }

    /** Waits for a condition, and fails with the program's output if it ends or takes too long. */
    public void until(String what, BooleanSupplier condition) {
        await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .untilAsserted(() -> {
                    boolean wasAlive = process.isAlive();
                    if (!condition.getAsBoolean()) {
                        String report = " before " + what + ". " + log + " has:\n" + output();
                        if (wasAlive) {
                            throw new AssertionError("Time ran out" + report);
                        }
                        throw new IllegalStateException("The program ended" + report);
                    }
                });
    }

    /** Writes a line to its standard input. */
    public void types(String line) {
        try {
            process.getOutputStream().write((line + "\n").getBytes(UTF_8));
            process.getOutputStream().flush();
        } catch (IOException e) {
            throw new UncheckedIOException(output(), e);
        }
    }

    public Commands.Result awaitExit(Duration limit) {
        process.onExit()
                .completeOnTimeout(process, limit.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        assertThat(process.isAlive())
                .as("still running after %s, having printed:%n%s", limit, output())
                .isFalse();
        return new Commands.Result(process.exitValue(), output());
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    @Override
    public void close() {
        Children.stop(process);
    }
}

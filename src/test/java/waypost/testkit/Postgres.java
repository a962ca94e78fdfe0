package waypost.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import waypost.net.Addresses;
import waypost.server.launch.Ports;
import waypost.sip.Tokens;

/** A PostgreSQL cluster of the tests' own, on a loopback port. It runs as the {@code postgres} user when tests run as root. */
public final class Postgres implements AutoCloseable {
    private static final boolean IS_ROOT = "root".equals(System.getProperty("user.name"));
    private static Postgres shared;

    /** Outside the checkout, which the postgres user may not be able to enter. */
    private final String folder = Path.of(System.getProperty("java.io.tmpdir"), "waypost-postgres-" + Tokens.tag())
            .toString();

    private final int port = Ports.free(Addresses.literal("127.0.0.1"));
    private final AtomicInteger databases = new AtomicInteger();

    private Postgres() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        require(tool("initdb", "-D", folder, "-U", "waypost", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"));
        resume();
    }

    /** The cluster that stays for the whole run. Do not stop it. */
    public static synchronized Postgres shared() {
        if (shared == null) {
            shared = new Postgres();
        }
        return shared;
    }

    /** A cluster that a test may stop, removed after the test or class that started it. */
    public static Postgres start() {
        return Housekeeping.closeLater(new Postgres());
    }

    /** Creates an empty database, and returns its JDBC URL with the user in it. */
    public String newDatabase() {
        String name = "waypost" + databases.incrementAndGet();
        try (Connection connection = DriverManager.getConnection(url("postgres"));
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE DATABASE " + name);
            return url(name);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Stops the server at once, as a crash would. */
    public void stop() {
        require(tool("pg_ctl", "-D", folder, "-m", "immediate", "-w", "stop"));
    }

    /** Starts it again on the same port and data. */
    public void resume() {
        String options =
                "-p " + port + " -h 127.0.0.1 -k '' -c fsync=off -c shared_buffers=32MB -c max_connections=200";
        require(tool("pg_ctl", "-D", folder, "-l", folder + "/server.log", "-o", options, "-w", "start"));
    }

    @Override
    public synchronized void close() {
        if (Files.exists(Path.of(folder))) {
            tool("pg_ctl", "-D", folder, "-m", "immediate", "-w", "stop");
            require(run(List.of("rm", "-rf", folder)));
        }
    }

    private String url(String database) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?user=waypost";
    }

    private static Commands.Result tool(String name, String... arguments) {
        File[] versions = new File("/usr/lib/postgresql").listFiles();
        List<String> command = new ArrayList<>(IS_ROOT ? List.of("runuser", "-u", "postgres", "--") : List.of());
        command.add(versions == null ? name : Collections.max(List.of(versions)) + "/bin/" + name);
        command.addAll(List.of(arguments));
        return run(command);
    }

    /** Apart from {@link Commands}, because this also runs while the JVM shuts down. */
    private static Commands.Result run(List<String> command) {
        try {
            Process process = new ProcessBuilder(command)
                    .directory(new File("/"))
                    .redirectErrorStream(true)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            return new Commands.Result(process.onExit().join().exitValue(), output);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void require(Commands.Result result) {
        if (result.status() != 0) {
            throw new IllegalStateException("PostgreSQL: " + result.output());
        }
    }
}

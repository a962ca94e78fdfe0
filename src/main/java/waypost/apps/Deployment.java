package waypost.apps;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What became of one WAR.
 *
 * @param file the WAR's name in its folder
 * @param name its {@code app-name}, or empty if that could not be read
 * @param address where its container listens, or null if it does not run
 * @param problem why it does not run, as a sentence, or empty
 * @param webPort the port of its web pages, or 0 if it has none
 * @param sessions counts its SIP sessions
 */
public record Deployment(
        String file,
        String name,
        @Nullable InetSocketAddress address,
        String problem,
        List<String> servlets,
        int webPort,
        IntSupplier sessions) {

    /** Its container listens, and its servlets do not yet run. */
    public static Deployment starting(String file, String name, InetSocketAddress address, IntSupplier sessions) {
        return new Deployment(file, name, address, "", List.of(), 0, sessions);
    }

    public static Deployment failed(String file, String name, String problem) {
        return new Deployment(file, name, null, problem, List.of(), 0, () -> 0);
    }

    /** A WAR with no servlet is not deployed. */
    boolean hasStarted() {
        return !servlets.isEmpty();
    }
}

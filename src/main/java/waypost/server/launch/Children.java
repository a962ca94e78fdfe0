package waypost.server.launch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Child processes that must not outlive this one. */
public final class Children {
    private static final Duration GRACE = Duration.ofSeconds(20);
    private static final Set<Process> RUNNING = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(Children::stopAll, "stop-children"));
    }

    private Children() {}

    /** Starts a process whose output and errors are appended to a file. */
    public static Process start(ProcessBuilder builder, Path log) {
        try {
            Files.createDirectories(log.toAbsolutePath().getParent());
            Process process = builder.redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                    .start();
            RUNNING.add(process);
            return process;
        } catch (IOException e) {
            throw new LaunchException("Cannot start " + builder.command().get(0) + ": " + e.getMessage(), e);
        }
    }

    /** Sends SIGTERM and waits; what is then left of the process and its descendants is killed. Returns the exit status. */
    public static int stop(Process process) {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroy();
        process.onExit()
                .completeOnTimeout(process, GRACE.toSeconds(), TimeUnit.SECONDS)
                .join();
        descendants.forEach(ProcessHandle::destroyForcibly);
        return kill(process);
    }

    /** Sends SIGKILL and waits. Returns the exit status. */
    public static int kill(Process process) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        int status = process.destroyForcibly().onExit().join().exitValue();
        RUNNING.remove(process);
        return status;
    }

    static void stopAll() {
        List.copyOf(RUNNING).parallelStream().forEach(Children::stop);
    }
}

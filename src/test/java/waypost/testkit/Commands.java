package waypost.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import waypost.server.Installation;
import waypost.server.launch.NodeProcess;

/** Runs programs to their end. */
public final class Commands {
    private static final Duration LIMIT = Duration.ofMinutes(4);

    /** How a program ended, and all that it printed. */
    public record Result(int status, String output) {
        /** The output, if the program succeeded. */
        public String succeeded() {
            assertThat(status)
                    .as("the exit status, after printing:%n%s", output)
                    .isZero();
            return output;
        }
    }

    private Commands() {}

    /** Runs a program, which must succeed, and returns its output. */
    public static String output(String... command) {
        return run(new ProcessBuilder(command)).succeeded();
    }

    /** Runs {@code bin/waypost}. */
    public static Result waypost(String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(Installation.launcher().toString());
        builder.command().addAll(List.of(arguments));
        builder.environment().put("JAVA_OPTS", NodeProcess.QUICK_START);
        return run(builder);
    }

    public static Result run(ProcessBuilder builder) {
        try (Program program = new Program(Nodes.folder("command"), builder)) {
            return program.awaitExit(LIMIT);
        }
    }
}

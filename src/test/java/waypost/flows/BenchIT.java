package waypost.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

/** The benchmarks at tiny sizes. This shows that they run, and says nothing of speed. */
class BenchIT {
    @Test
    void everyRowOfTheTableIsMeasured() {
        String report = bench("call", "heap", "rate", "register", "cx", "notify", "thig", "scale");

        assertThat(report.lines().filter(line -> line.matches("\\|.*\\| (aim met|met|short) \\|")))
                .hasSize(12);
    }

    @Test
    void endedCallsLeaveNoSessionOrDialogBehind() {
        assertThat(bench("leak")).contains("PASS  No call fails", "PASS  waypost_container_sessions");
    }

    private static String bench(String... names) {
        ProcessBuilder builder = new ProcessBuilder("bench/run", "--smoke");
        builder.command().addAll(List.of(names));
        builder.environment().put("JAVA_OPTS", NodeProcess.QUICK_START);

        return new Program(Nodes.folder("bench"), builder)
                .awaitExit(Duration.ofMinutes(8))
                .succeeded();
    }

    @Test
    void theGrowthBenchGetsTheAnswersThatItExpects() {
        ProcessBuilder builder = new ProcessBuilder(
                "bench/growth", "--smoke", "parameters", "SDP: streams", "PIDF: tuples", "Lists: references");
        builder.environment().put("JAVA_OPTS", NodeProcess.QUICK_START);

        assertThat(new Program(Nodes.folder("growth"), builder)
                        .awaitExit(Duration.ofMinutes(4))
                        .succeeded()
                        .lines())
                .filteredOn(line -> line.endsWith("| answered |"))
                .hasSize(5);
    }
}

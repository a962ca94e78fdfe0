package waypost.testkit.tools;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

/** One SIPp user agent on a fixed port of 127.0.0.1, which can run scenarios one after another. */
public final class Sipp {
    private final int port = Tools.port();
    private final NodeProcess proxy;

    public Sipp(NodeProcess proxy) {
        this.proxy = proxy;
    }

    /** A scenario that the benchmarks use too. */
    public static Path benchScenario(String name) {
        return Path.of("bench", "sipp", name + ".xml");
    }

    public void registers(Account account) {
        run(benchScenario("register"), List.of(account.user(), account.password()));
    }

    /** Runs one call of a scenario, which must succeed. Returns what SIPp printed. */
    public String run(Path scenario, List<String> fields, String... options) {
        return finish(start(scenario, fields, options));
    }

    /** Starts a scenario that waits for a request, and returns once it listens. */
    public Program listen(Path scenario, String... options) {
        Program sipp = start(scenario, List.of("unused"), options);
        sipp.listensOnUdp(port);
        return sipp;
    }

    public static String finish(Program sipp) {
        return sipp.awaitExit(Duration.ofSeconds(60)).succeeded();
    }

    /** The scenario gets {@code [field0]} and on, {@code [domain]} and {@code [contact_port]}. */
    private Program start(Path scenario, List<String> fields, String... options) {
        Path folder = Nodes.folder("sipp");
        Tools.write(folder.resolve("fields.csv"), "SEQUENTIAL\n" + String.join(";", fields) + "\n");
        List<String> command =
                new ArrayList<>(List.of("sipp", "-sf", scenario.toAbsolutePath().toString()));
        command.addAll(Tools.words(
                "%s -inf fields.csv -m 1 -i 127.0.0.1 -bind_local -p %d -mi 127.0.0.1 -mp %d -ci 127.0.0.1 -nostdin"
                        + " -key domain %s -key contact_port %d -auth_uri %s -recv_timeout 30000 -trace_msg -trace_err",
                proxy.hostPort(), port, Tools.mediaPort(), proxy.domain(), port, proxy.domain()));
        command.addAll(List.of(options));
        return Program.in(folder, command);
    }
}

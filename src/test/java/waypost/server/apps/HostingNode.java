package waypost.server.apps;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.NodeLogs;
import waypost.testkit.Nodes;

/** The one node that the tests of applications share, with good WARs and bad ones. */
final class HostingNode {
    static final Path EXAMPLE = Path.of("examples/call-screening");

    private static final String STUBBORN = "stranger.broken.Stubborn";
    private static Network network;

    private HostingNode() {}

    static synchronized Network network() {
        if (network == null) {
            NodeProcess node = Nodes.lasting("hosting")
                    .set("peers.untrusted", "other.test=" + Layout.UNTRUSTED)
                    .set("scscf.application-server-timeout", "3s");
            Path example = EXAMPLE.resolve("target/call-screening.war");
            assertThat(example)
                    .as("bin/test builds it, and so does: mvn -f " + EXAMPLE + " package")
                    .exists();
            War.put(node, "call-screening.war", War.read(example));
            War.calls().putIn(node, "calls.war");
            War.of(
                            "impatient",
                            "stranger.calls.Proxying",
                            "",
                            "<proxy-config><proxy-timeout>1</proxy-timeout></proxy-config>")
                    .classes("calls")
                    .putIn(node, "impatient.war");
            War.notes().putIn(node, "notes.war");
            War.put(node, "not a zip.war", new byte[] {1, 2, 3});
            War.of("Notes", STUBBORN, "", "").putIn(node, "same-name.war");
            War.of("absent", "stranger.Absent", "", "").putIn(node, "no-class.war");
            starting("throw").putIn(node, "throws.war");
            War.of("web", STUBBORN, "", "")
                    .with(
                            "WEB-INF/web.xml",
                            "<web-app><listener><listener-class>" + STUBBORN + "</listener-class></listener></web-app>")
                    .putIn(node, "web-listener.war");
            NodeLogs.expectErrors(node, "on purpose|no database|listeners failed to start|/apps/web");
            network = Network.of(node.start());
        }
        return network;
    }

    static War starting(String how) {
        String parameter =
                "<init-param><param-name>start</param-name><param-value>" + how + "</param-value></init-param>";
        return War.of(how, STUBBORN, parameter, "");
    }
}

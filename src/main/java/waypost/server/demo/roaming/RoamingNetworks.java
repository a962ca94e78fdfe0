package waypost.server.demo.roaming;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.admin.AdminSettings;
import waypost.admin.http.Json;
import waypost.app.AllSettings;
import waypost.config.Settings;
import waypost.config.Values;
import waypost.proxy.NodeSettings;
import waypost.server.Installation;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.server.launch.Ports;
import waypost.sip.Tokens;
import waypost.thig.ThigSettings;
import waypost.trace.report.TraceReport;

/**
 * The nodes of a visited network, of a home network that hides itself, and of a second home network.
 *
 * @param border the home network's I-CSCF and THIG
 * @param core the home network's S-CSCF and presence server
 */
public record RoamingNetworks(NodeProcess visited, NodeProcess border, NodeProcess core, NodeProcess other) {
    public static final String HOME = "home.test";
    public static final String OTHER = "other.test";

    private static final int USUAL_SIP_PORT = 5060;
    private static final int USUAL_HTTP_PORT = 8080;

    /** Nodes with the settings of {@code conf/examples}, and their data under a folder. They are not yet started. */
    static RoamingNetworks fromExamples(Path folder, ThigSettings.Mode mode) {
        RoamingNetworks networks = new RoamingNetworks(
                example(folder, "visited"),
                example(folder, "home-icscf"),
                example(folder, "home-scscf"),
                example(folder, "other-home"));
        String secret = Tokens.hex(16);
        for (NodeProcess node : List.of(networks.border, networks.core)) {
            node.set(ThigSettings.MODE.key(), Values.spelling(mode))
                    .set("keys.secrets", secret)
                    .set("database.url", "jdbc:h2:" + folder.resolve("home") + ";AUTO_SERVER=TRUE");
        }
        networks.shareConsoles();
        if (networks.all().stream().anyMatch(node -> node.sip().getPort() != USUAL_SIP_PORT)) {
            networks.routeByPort();
        }
        return networks;
    }

    private static NodeProcess example(Path folder, String name) {
        Path file = Installation.home().resolve("conf/examples/" + name + ".yaml");
        InetAddress address = new Settings(AllSettings.CATALOG).withFile(file).get(NodeSettings.ADDRESS);
        InetSocketAddress sip = new InetSocketAddress(address, Ports.preferring(USUAL_SIP_PORT, address));
        return new NodeProcess(folder.resolve(name), sip, Ports.preferring(USUAL_HTTP_PORT, address)).config(file);
    }

    /** Lets each node's console show the whole of a call, as only one operator's nodes otherwise would. */
    public void shareConsoles() {
        String token = border.api().token();
        for (NodeProcess node : all()) {
            node.set(AdminSettings.TOKEN.key(), token)
                    .set(
                            AdminSettings.NODES.key(),
                            all().stream()
                                    .filter(other -> !other.equals(node))
                                    .map(other -> other.api().url())
                                    .collect(Collectors.joining(",")));
        }
    }

    /** Routes to the ports that the nodes have, where the examples count on the usual one. */
    public void routeByPort() {
        Stream.of(visited, core, other).forEach(node -> node.set("routing.routes", HOME + "=" + border.hostPort()));
        border.set("routing.routes", OTHER + "=" + other.hostPort()).set("icscf.scscfs", "sip:" + core.hostPort());
    }

    public List<NodeProcess> all() {
        return List.of(visited, border, core, other);
    }

    /** What all four nodes know of a call, over all its legs. */
    public TraceReport trace(String callId) {
        Set<String> legs = new LinkedHashSet<>(List.of(callId));
        List<TraceReport> reports = new ArrayList<>();
        // The border goes first: only it knows which Call-IDs are legs of one call.
        for (NodeProcess node : List.of(border, visited, core, other)) {
            Set<String> covered = new HashSet<>();
            for (String leg : List.copyOf(legs)) {
                if (!covered.contains(leg)) {
                    reportOf(node, leg).ifPresent(report -> {
                        reports.add(report);
                        covered.addAll(report.callIds());
                    });
                }
            }
            legs.addAll(covered);
        }
        return TraceReport.merge(reports, List.of());
    }

    private static Optional<TraceReport> reportOf(NodeProcess node, String callId) {
        String path = "/api/v1/traces?local&callId=" + AdminApi.escape(callId);
        boolean isUnknown = node.api().send("GET", path).statusCode() == 404;
        return isUnknown
                ? Optional.empty()
                : Optional.of(Json.read(node.api().get(path).toString(), TraceReport.class));
    }
}

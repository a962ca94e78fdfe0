package waypost.roaming;

import static waypost.server.demo.roaming.RoamingNetworks.HOME;
import static waypost.server.demo.roaming.RoamingNetworks.OTHER;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.config.Values;
import waypost.net.Addresses;
import waypost.server.demo.roaming.RoamingNetworks;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.sip.HostPort;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.Postgres;
import waypost.thig.ThigSettings.Mode;

/**
 * The three networks of the roaming flows, over one IP version. On IPv6 all nodes are at ::1, and differ by port. The
 * hidden node also runs a P-CSCF, for users at home.
 */
final class World implements AutoCloseable {
    static final String VISITED = "visited.test";

    private static final AtomicInteger USERS = new AtomicInteger(1_000);

    final RoamingNetworks nodes;
    final boolean ipv6;
    private Mode mode;

    World(boolean ipv6) {
        this.ipv6 = ipv6;
        nodes = new RoamingNetworks(node("visited"), node("border"), node("core"), node("other"));
        nodes.routeByPort();
        nodes.shareConsoles();
        String home = HOME + "=" + nodes.border().hostPort();
        nodes.visited().set("domain", VISITED).set("roles", "pcscf").set("media.rules", "no H261");
        // The hidden node is listed so that calls also work, and leak, with hiding off.
        Stream.of(nodes.visited(), nodes.other())
                .forEach(node -> node.set(
                        "peers.partners", home + "," + HOME + "=" + nodes.core().hostPort()));
        nodes.other().set("domain", OTHER).set("media.rules", "audio below 64 kb/s");
        nodes.border().set("roles", "icscf").set("peers.nodes", nodes.core().hostPort());
        nodes.core()
                .set("roles", "pcscf,scscf,presence")
                .set("peers.nodes", nodes.border().hostPort())
                .set("routing.routes", home + "," + OTHER + "=" + nodes.other().hostPort());
        String database = Postgres.shared().newDatabase();
        Stream.of(nodes.border(), nodes.core())
                .forEach(node -> node.set("domain", HOME)
                        .set("database.url", database)
                        .set("keys.secrets", Nodes.SECRET)
                        .set(
                                "peers.partners",
                                VISITED + "=" + nodes.visited().hostPort() + "," + OTHER + "="
                                        + nodes.other().hostPort()));
    }

    private NodeProcess node(String name) {
        return ipv6 ? Nodes.lasting(name, "::1") : Nodes.lasting(name);
    }

    /** Starts the nodes, or restarts those that a change of mode concerns. */
    void hideBy(Mode wanted) {
        if (wanted == mode) {
            return;
        }
        List<NodeProcess> changed = mode == null
                ? nodes.all()
                : mode == Mode.OFF || wanted == Mode.OFF
                        ? List.of(nodes.border(), nodes.core())
                        : List.of(nodes.border());
        changed.forEach(NodeProcess::close);
        Stream.of(nodes.border(), nodes.core()).forEach(node -> node.set("thig.mode", Values.spelling(wanted)));
        NodeProcess.startAll(changed.toArray(NodeProcess[]::new));
        mode = wanted;
    }

    Mode mode() {
        return mode;
    }

    /** A user of the hiding network, registered through the visited one. */
    Phone roamer(String name, String mediaRights) {
        return registered(subscriber(name, HOME, nodes.core(), mediaRights), nodes.visited());
    }

    Phone roamer(String name) {
        return roamer(name, "");
    }

    /** A user of the hiding network, registered at its own P-CSCF. */
    Phone atHome(String name) {
        return registered(subscriber(name, HOME, nodes.core(), ""), nodes.core());
    }

    Phone inOtherNetwork(String name, String mediaRights) {
        return registered(subscriber(name, OTHER, nodes.other(), mediaRights), nodes.other());
    }

    Phone inOtherNetwork(String name) {
        return inOtherNetwork(name, "");
    }

    Phone registered(Account account, NodeProcess pcscf) {
        return Network.of(pcscf).phone(account).registered();
    }

    static Account subscriber(String name, String domain, NodeProcess hss, String mediaRights) {
        int number = USERS.incrementAndGet();
        return hss.api()
                .provision(
                        Account.of(name + number, domain).alsoKnownAs("tel:+1212555" + number),
                        Map.of("media", mediaRights));
    }

    /** The states in which a P-CSCF's PDF holds a call. */
    static List<String> mediaStates(NodeProcess pcscf, String callId) {
        return pcscf
                .api()
                .get("/api/v1/media-authorizations?callId=" + AdminApi.escape(callId))
                .findValuesAsText("state")
                .stream()
                .map(state -> state.toLowerCase(Locale.ROOT))
                .toList();
    }

    /** Starts recording all that the nodes of the two outer networks send and receive. */
    Capture recordOutside() {
        return new Capture(Stream.of(nodes.visited(), nodes.other())
                .map(node -> "(host " + Addresses.bare(node.sip().getAddress()) + " and port "
                        + node.sip().getPort() + ")")
                .collect(Collectors.joining(" or ")));
    }

    /** The packets that name the hidden node, come from it or go to it. */
    List<Capture.Frame> leaksIn(List<Capture.Frame> frames) {
        HostPort core = nodes.core().hostPort();
        Pattern inner = Pattern.compile(
                (ipv6 ? "(?<=[:=])" + core.port() : Pattern.quote(core.host())) + "(?![0-9A-Za-z])|presence@");
        return frames.stream()
                .filter(frame -> frame.source().equals(core)
                        || frame.destination().equals(core)
                        || inner.matcher(frame.payload()).find())
                .toList();
    }

    @Override
    public void close() {
        nodes.all().parallelStream().forEach(NodeProcess::close);
    }
}

package waypost.roaming;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import waypost.proxy.RoleName;
import waypost.server.demo.roaming.RoamingNetworks;
import waypost.server.launch.NodeProcess;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.MalformedMessageException;
import waypost.sip.MessageParser;
import waypost.sip.Methods;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;
import waypost.sip.Via;
import waypost.testkit.RouteEntries;
import waypost.trace.Lane;
import waypost.trace.export.TextLadder;
import waypost.trace.report.Step;
import waypost.trace.report.TraceReport;

/** One call's messages between the roles of all four nodes, as their traces hold them. */
final class Hops {
    /** A role on a node. */
    enum At {
        VISITED_PCSCF(RoleName.PCSCF, RoamingNetworks::visited),
        THIG(RoleName.THIG, RoamingNetworks::border),
        HOME_ICSCF(RoleName.ICSCF, RoamingNetworks::border),
        HOME_SCSCF(RoleName.SCSCF, RoamingNetworks::core),
        OTHER_THIG(RoleName.THIG, RoamingNetworks::other),
        OTHER_ICSCF(RoleName.ICSCF, RoamingNetworks::other),
        OTHER_SCSCF(RoleName.SCSCF, RoamingNetworks::other),
        OTHER_PCSCF(RoleName.PCSCF, RoamingNetworks::other);

        private final RoleName role;
        private final Function<RoamingNetworks, NodeProcess> node;

        At(RoleName role, Function<RoamingNetworks, NodeProcess> node) {
            this.role = role;
            this.node = node;
        }
    }

    private final RoamingNetworks nodes;
    private final String callId;
    private TraceReport report;

    Hops(World world, String callId) {
        this.nodes = world.nodes;
        this.callId = callId;
        report = nodes.trace(callId);
    }

    SipRequest request(String method, At from, At to) {
        return (SipRequest) message(method, 0, from, to);
    }

    SipResponse toInvite(int status, At from, At to) {
        return response(status, Methods.INVITE, from, to);
    }

    SipResponse response(int status, String method, At from, At to) {
        return (SipResponse) message(method, status, from, to);
    }

    /** The roles that a method's first transaction visited, in order, starting from a phone. */
    List<At> path(String method) {
        List<Step.Message> sent = report.messages().stream()
                .filter(message ->
                        message.sip().status() == 0 && message.sip().method().equals(method))
                .toList();
        return sent.stream()
                .filter(message -> message.sip().cseq().equals(sent.get(0).sip().cseq()))
                .flatMap(message -> Arrays.stream(At.values()).filter(at -> lane(at).equals(message.to())))
                .toList();
    }

    /** Names each entry of a route header by the role that it leads to, or as a token. */
    List<String> entries(SipMessage<?> message, String header) {
        return RouteEntries.byRole(message, header).stream().map(this::name).toList();
    }

    /** Names each Via entry by its node, or as a token or a phone. */
    List<String> vias(SipMessage<?> message) {
        return message.values(HeaderNames.VIA).stream()
                .map(Via::parse)
                .map(via -> via.params().has("tokenized-by") ? "token" : nodeAt(via.sentBy()))
                .toList();
    }

    private String name(Uri uri) {
        return uri.params().has("tokenized-by") ? "token" : uri.user() + "@" + nodeAt(uri.hostPort());
    }

    private String nodeAt(HostPort place) {
        int index = nodes.all().stream().map(NodeProcess::hostPort).toList().indexOf(place);
        return index < 0
                ? "phone"
                : List.of("visited", "border", "core", "other").get(index);
    }

    /** The last ACK of a flow may still be on its way when the phones are done. */
    private SipMessage<?> message(String method, int status, At from, At to) {
        Supplier<Optional<Step.Message>> search = () -> report.messages().stream()
                .filter(message ->
                        message.sip().method().equals(method) && message.sip().status() == status)
                .filter(message ->
                        message.from().equals(lane(from)) && message.to().equals(lane(to)))
                .findFirst();
        if (search.get().isEmpty()) {
            await().untilAsserted(() -> {
                report = nodes.trace(callId);
                assertThat(search.get())
                        .as("%s %s from %s to %s in%n%s", status, method, from, to, TextLadder.of(report))
                        .isPresent();
            });
        }
        try {
            return MessageParser.parse(search.get().orElseThrow().text().getBytes(UTF_8));
        } catch (MalformedMessageException e) {
            throw new AssertionError(e);
        }
    }

    private Lane lane(At at) {
        return new Lane(
                Lane.Kind.ROLE, at.role.title(), at.node.apply(nodes).hostPort().toString());
    }
}

package waypost.dialog;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.TO;
import static waypost.sip.HeaderNames.VIA;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import waypost.app.AllSettings;
import waypost.config.Settings;
import waypost.keys.KeyRing;
import waypost.net.Flow;
import waypost.net.Locator;
import waypost.net.Transport;
import waypost.proxy.Arrival;
import waypost.proxy.Destination;
import waypost.proxy.Node;
import waypost.proxy.NodeAddress;
import waypost.proxy.Outlet;
import waypost.proxy.Peers;
import waypost.proxy.RoleName;
import waypost.sip.Header;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.testkit.Inert;

/** A record-routing proxy on a node with no sockets, and a clock that the test moves. */
final class ProxyRig extends Inert {
    /** A request that left the node. */
    record Sent(SipRequest request, Outlet.Listener listener, List<String> cancelReasons) {
        SipResponse answer(int status, String tag, UnaryOperator<SipResponse> edit) {
            SipResponse response = request.response(status);
            if (!request.isInDialog()) {
                response = response.with(TO, request.to().withParam("tag", tag).toString());
            }
            response = edit.apply(response.with(CONTACT, "<sip:bob@127.0.0.3>"));
            listener.onResponse(response);
            return response;
        }
    }

    private static final Flow NEIGHBOUR = new Flow(Transport.UDP, 5060, new InetSocketAddress("127.0.0.2", 5060));

    final Deque<Sent> sent = new ArrayDeque<>();
    final Dialogs dialogs;

    private final Node node;
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private Runnable sweep = () -> {};
    private Instant now = Instant.EPOCH.plusSeconds(1);

    ProxyRig(String... assignments) {
        this(Integer.MAX_VALUE, assignments);
    }

    ProxyRig(long memoryBytes, String... assignments) {
        Settings settings = new Settings(AllSettings.CATALOG).withAssignment("peers.nodes=127.0.0.2");
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        Locator.Target anywhere = new Locator.Target(Transport.UDP, NEIGHBOUR.remote(), "neighbour");
        node = new Node(
                settings,
                new NodeAddress(settings),
                new Peers(settings),
                uri -> CompletableFuture.completedFuture(List.of(anywhere)),
                this,
                this,
                this);
        Clock clock = ((InstantSource) () -> now).withZone(ZoneOffset.UTC);
        dialogs =
                new Dialogs(RoleName.SCSCF, node, settings, new KeyRing(List.of("secret")), clock, meters, memoryBytes);
        node.install(
                RoleName.SCSCF,
                hop -> hop.forward(
                        hop.request().isInDialog()
                                ? dialogs.admit(hop).request()
                                : dialogs.recordRoute(
                                        hop,
                                        hop.request(),
                                        Party.CALLER,
                                        hop.request().from().uri().user(),
                                        "")));
    }

    /** Delivers a request, and returns the status of its refusal, or 0 if it was forwarded. */
    int receive(SipRequest request) {
        AtomicInteger status = new AtomicInteger();
        new Arrival(node, request.push(new Header(VIA, "SIP/2.0/UDP 127.0.0.2;branch=" + Tokens.branch())), NEIGHBOUR)
                .start(this, response -> status.set(response.status()));
        return status.get();
    }

    Sent forwards(SipRequest request) {
        assertThat(receive(request)).isZero();
        return sent.remove();
    }

    void pass(Duration time) {
        now = now.plus(time);
        sweep.run();
    }

    int tracked() {
        return (int) meters.get("waypost.dialogs").gauge().value();
    }

    @Override
    public Transaction send(SipRequest request, Destination destination, Listener listener) {
        Sent leaving = new Sent(request.push(new Header(VIA, "SIP/2.0/UDP 127.0.0.1")), listener, new ArrayList<>());
        sent.add(leaving);
        return leaving.cancelReasons()::addAll;
    }

    @Override
    public void every(Duration period, Runnable task) {
        sweep = task;
    }
}

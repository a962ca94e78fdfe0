package waypost.diameter.peer;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import waypost.app.AllSettings;
import waypost.config.Settings;
import waypost.diameter.Avp;
import waypost.diameter.Echo;
import waypost.diameter.Result;
import waypost.testkit.Housekeeping;
import waypost.testkit.Nodes;
import waypost.trace.Lane;
import waypost.trace.Tally;
import waypost.trace.TraceBuffer;
import waypost.transport.DiameterSockets;
import waypost.transport.SipThread;

/** A Diameter stack inside the test's own process, on real sockets. It echoes each word that it is sent. */
final class Stack implements AutoCloseable {
    static final String CALL = "call";

    final InetSocketAddress address = new InetSocketAddress(Nodes.newAddress(), 3868);
    final MeterRegistry meters = new SimpleMeterRegistry();
    final TraceBuffer trace = new TraceBuffer(1 << 22, Clock.systemUTC(), new Tally(meters));
    final DiameterNode node;

    private final SipThread thread = new SipThread();
    private final BlockingQueue<String> opened = new LinkedBlockingQueue<>();
    private final DiameterClient client;

    /** It is m.test, and asks its peers in the order that they are listed. */
    Stack(String peers, String... assignments) {
        Housekeeping.closeLater(this);
        Settings settings = new Settings(AllSettings.CATALOG)
                .withAssignment("diameter.host=m.test")
                .withAssignment("diameter.port=3868")
                .withAssignment("diameter.reconnect=300ms")
                .withAssignment("diameter.peers=" + peers);
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        node = new DiameterNode(
                settings,
                new DiameterSockets(settings, thread, address.getAddress()),
                thread,
                trace,
                Clock.systemUTC(),
                meters);
        node.handle(
                Echo.APPLICATION,
                Echo.ECHO,
                request -> CompletableFuture.completedFuture(
                        List.of(Result.SUCCESS.avp(), request.avps().require(Echo.WORD))));
        node.onOpen(opened::add);
        client = node.client(
                Echo.APPLICATION,
                "HSS",
                node.peers().stream().map(peer -> Target.parse(peer.name())).toList(),
                "test");
        thread.start();
    }

    void awaitOpen(int count) throws InterruptedException {
        for (int i = 0; i < count; i++) {
            assertThat(opened.poll(20, TimeUnit.SECONDS)).as("%s", node.peers()).isNotNull();
        }
    }

    CompletableFuture<DiameterClient.Answer> send(Avp... body) {
        return sendAtOnce(1, body).get(0);
    }

    List<CompletableFuture<DiameterClient.Answer>> sendAtOnce(int count, Avp... body) {
        Tracing tracing = new Tracing(CALL, new Lane(Lane.Kind.ROLE, "S-CSCF", address.getHostString() + ":5060"), "");
        return thread.call(() -> IntStream.range(0, count)
                        .mapToObj(i -> client.send(Echo.ECHO, client.newSessionId(), List.of(body), tracing))
                        .toList())
                .join();
    }

    double up(String peer) {
        return meters.get("waypost.diameter.peer.up").tag("peer", peer).gauge().value();
    }

    @Override
    public void close() {
        thread.close();
    }
}

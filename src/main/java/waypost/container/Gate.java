package waypost.container;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import waypost.config.Settings;
import waypost.net.Addresses;
import waypost.net.Cause;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.proxy.Arrival;
import waypost.proxy.Node;
import waypost.proxy.Origin;
import waypost.proxy.Upstream;
import waypost.sip.HeaderNames;
import waypost.sip.MalformedMessageException;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Via;
import waypost.transport.Admission;
import waypost.transport.LimitSettings;
import waypost.transport.Receiver;
import waypost.transport.Sockets;

/** The first to see each message: it refuses what is malformed or over a limit, with no transaction, and queues the rest. */
final class Gate implements Receiver, Admission.Handler {
    private static final Logger LOG = LoggerFactory.getLogger(Gate.class);
    private static final String CALL_ID_KEY = "callId";

    /** The To tag of refusals made here, by which their ACKs are known. */
    private static final String STATELESS_TAG = "refused";

    private static final int LONGEST_RETRY_SECONDS = 10;

    private final Node node;
    private final Sockets sockets;
    private final ServerSide servers;
    private final ClientSide clients;
    private final Admission admission;
    private final int requestsPerSecond;
    private final Map<InetAddress, Integer> requestsThisSecond = new HashMap<>();
    private final Counter shed;
    private final Counter malformed;
    private boolean tracedThisSecond;

    Gate(Settings settings, Node node, Sockets sockets, ServerSide servers, ClientSide clients, MeterRegistry meters) {
        this.node = node;
        this.sockets = sockets;
        this.servers = servers;
        this.clients = clients;
        admission = new Admission(
                node.scheduler(),
                System::nanoTime,
                settings.get(LimitSettings.ADMISSION_DELAY),
                settings.get(LimitSettings.BURST),
                this);
        requestsPerSecond = settings.get(LimitSettings.REQUESTS_PER_SECOND);
        shed = meters.counter("waypost.requests.shed");
        malformed = meters.counter("waypost.messages.malformed");
        Gauge.builder("waypost.admission.delay.seconds", () -> admission.delay().toNanos() / 1e9)
                .register(meters);
        node.scheduler().every(Duration.ofSeconds(1), () -> {
            requestsThisSecond.clear();
            tracedThisSecond = false;
        });
    }

    @Override
    public void onMessage(SipMessage<?> message, Flow flow) {
        if (!(message instanceof SipRequest request)) {
            admission.offer(message, flow);
        } else if (isFlood(request, flow)) {
            refuse(
                    stamped(request, flow),
                    flow,
                    Cause.of(
                                    "too-many-requests",
                                    Addresses.bare(flow.remote().getAddress()) + " sent more than " + requestsPerSecond
                                            + " new requests in a second.")
                            .fixAt(Cause.Place.SETTING, LimitSettings.REQUESTS_PER_SECOND.key()));
        } else if (!request.is(Methods.ACK) || !STATELESS_TAG.equals(request.toTag())) {
            admission.offer(stamped(request, flow), flow);
        }
    }

    private boolean isFlood(SipRequest request, Flow flow) {
        return Admission.isNewWork(request)
                && requestsThisSecond.merge(flow.remote().getAddress(), 1, Integer::sum) > requestsPerSecond
                && node.peers().at(flow).kind() == Origin.Kind.ACCESS;
    }

    /** RFC 3261 18.2.1 and RFC 3581 4. Responses go down the flow in any case. */
    private static SipRequest stamped(SipRequest request, Flow flow) {
        Via via = request.topVia();
        InetAddress source = flow.remote().getAddress();
        boolean wantsPort = via.params().has("rport");
        if (!wantsPort
                && !via.params().has("received")
                && source.equals(Addresses.literal(via.sentBy().host()))) {
            return request;
        }
        Via seen = via.withParam("received", Addresses.bare(source));
        seen = wantsPort
                ? seen.withParam("rport", Integer.toString(flow.remote().getPort()))
                : seen;
        return request.withTopVia(seen);
    }

    @Override
    public void handle(SipMessage<?> message, Flow flow) {
        MDC.put(CALL_ID_KEY, message.callId());
        try {
            if (message instanceof SipRequest request) {
                servers.receive(request, flow);
            } else {
                clients.receive((SipResponse) message);
            }
        } catch (RuntimeException e) {
            LOG.error("A message from {} could not be handled", flow, e);
        } finally {
            MDC.remove(CALL_ID_KEY);
        }
    }

    @Override
    public void shed(SipRequest request, Flow flow) {
        refuse(
                request,
                flow,
                Cause.of("overloaded", "The node had more work than it could do, and shed new requests."));
    }

    @Override
    public void shedForMemory(SipRequest request, Flow flow) {
        refuse(
                request,
                flow,
                Cause.of(
                        "no-memory-for-transactions",
                        Addresses.bare(flow.remote().getAddress())
                                + " has used up its share of the memory for transactions, with too many or too large"
                                + " messages in the last 32 s."));
    }

    /** Only one refusal a second is traced, since tracing them all would add to the overload. */
    private void refuse(SipRequest request, Flow flow, Cause cause) {
        if (servers.isRetransmission(request, flow)) {
            handle(request, flow);
            return;
        }
        shed.increment();
        int retryAfter = ThreadLocalRandom.current().nextInt(1, LONGEST_RETRY_SECONDS + 1);
        Refusal refusal = new Refusal(503, cause).with(HeaderNames.RETRY_AFTER, Integer.toString(retryAfter));
        Upstream stateless = response -> {
            NameAddress to = request.isInDialog() ? request.to() : response.to().withParam("tag", STATELESS_TAG);
            sockets.send(
                    response.withAddresses(HeaderNames.TO, List.of(to)).encode(), servers.replyFlow(request, flow));
        };
        if (tracedThisSecond) {
            stateless.respond(refusal.responseTo(request));
        } else {
            tracedThisSecond = true;
            new Arrival(node, request, flow).refuse(refusal, stateless);
        }
    }

    @Override
    public void onMalformed(MalformedMessageException fault, Flow flow) {
        malformed.increment();
        LOG.debug("A malformed message from {}: {}", flow, fault.why());
        SipRequest readable = fault.readable();
        SipResponse reply = fault.reply();
        if (readable != null && reply != null) {
            sockets.send(reply.encode(), flow);
            Arrival.recordMalformed(node, readable, flow, reply, fault.why());
        }
    }
}

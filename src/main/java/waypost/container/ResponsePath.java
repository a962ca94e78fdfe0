package waypost.container;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Flow;
import waypost.proxy.Origin;
import waypost.sip.HostPort;
import waypost.sip.Via;
import waypost.transport.Sockets;

/**
 * Where the responses to a request go (RFC 3261 18.2.2, RFC 3581 4). They never go to another address than the request
 * came from, whatever Via says, and a phone's keep to its flow (RFC 5626 5.3).
 */
final class ResponsePath {
    private static final Logger LOG = LoggerFactory.getLogger(ResponsePath.class);

    private final Sockets sockets;
    private Flow flow;

    /** Where a peer listens, if its connection may close. */
    private @Nullable HostPort sentBy;

    private @Nullable List<byte[]> waiting;

    ResponsePath(Sockets sockets, Via via, Flow arrival, Origin.Kind sender) {
        this.sockets = sockets;
        flow = arrival;
        if (sender != Origin.Kind.ACCESS && arrival.transport().isReliable()) {
            sentBy = via.sentBy();
        } else if (sender != Origin.Kind.ACCESS && !via.params().has("rport")) {
            flow = toPortOf(via.sentBy());
        }
    }

    private Flow toPortOf(HostPort listening) {
        int port = listening.portOr(flow.transport().defaultPort());
        return port == flow.remote().getPort()
                ? flow
                : new Flow(
                        flow.transport(),
                        flow.localPort(),
                        new InetSocketAddress(flow.remote().getAddress(), port));
    }

    Flow flow() {
        return flow;
    }

    void moveTo(Flow other) {
        flow = other;
        sentBy = null;
    }

    void send(byte[] response) {
        if (sockets.send(response, flow) || sentBy == null) {
            return;
        }
        Flow anew = toPortOf(sentBy);
        if (waiting != null) {
            waiting.add(response);
        } else if (!sockets.send(response, anew)) {
            reconnect(anew, sentBy.host(), response);
        }
    }

    private void reconnect(Flow anew, String name, byte[] first) {
        List<byte[]> responses = new ArrayList<>(List.of(first));
        waiting = responses;
        var unused = sockets.connect(anew, name, ClientSide.CONNECT_LIMIT, true).whenComplete((open, failure) -> {
            waiting = null;
            if (failure == null) {
                responses.forEach(response -> sockets.send(response, anew));
            } else {
                LOG.debug("A response to {} was lost", anew, failure);
            }
        });
    }
}

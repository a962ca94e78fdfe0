package waypost.server.apps;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import waypost.apps.Applications;
import waypost.config.Settings;
import waypost.config.Values;
import waypost.net.Addresses;
import waypost.net.Cause;
import waypost.net.Transport;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.scscf.ScscfSettings;
import waypost.sip.Uri;
import waypost.trace.Lane;

/** The node, as one application's container sees it. Any thread may use it. */
public final class NodeLink {
    private final Node node;
    private final Settings settings;
    private final String name;

    NodeLink(Node node, Settings settings, String name) {
        this.node = node;
        this.settings = settings;
        this.name = name;
    }

    public Settings settings() {
        return settings;
    }

    /** The address for the container to listen on, of the node's own family. */
    public InetAddress loopback() {
        return Values.address(node.address().bound() instanceof Inet6Address ? "::1" : "127.0.0.1");
    }

    /** The container's only neighbour. */
    public InetSocketAddress address() {
        InetAddress bound = node.address().bound();
        return new InetSocketAddress(
                bound.isAnyLocalAddress() ? loopback() : bound, node.address().portFor(Transport.UDP));
    }

    /** The host of the application's Via, Record-Route and Contact. */
    public String ownHost() {
        return applications().hostOf(name);
    }

    /** The host by which filter criteria name it. */
    public String criterionHost() {
        return applications().uriOf(name).host();
    }

    /** Whether the node takes a Route entry for its own. */
    public boolean isNode(Uri route) {
        return node.isLocal(route) || route.host().equalsIgnoreCase(node.domain());
    }

    public Uri scscf() {
        return node.uri(RoleName.SCSCF);
    }

    /** How long a servlet may hold a new request: a little less than the S-CSCF waits, so that the trace can say why. */
    public Duration patience() {
        return settings.get(ScscfSettings.SERVER_TIMEOUT).multipliedBy(9).dividedBy(10);
    }

    /** Records why the container answers for the application. It returns once that precedes the answer in the trace. */
    public void traceFailure(InetSocketAddress container, String callId, int status, Cause cause) {
        trace(() -> node.trace().failure(callId, lane(container), status, cause));
    }

    public void traceNote(InetSocketAddress container, String callId, String sentence) {
        trace(() -> node.trace().decision(callId, lane(container), sentence));
    }

    /** Puts a request that the application made into the ladder of the one that it was handling. */
    public void traceLink(String callId, String otherCallId) {
        node.scheduler().execute(() -> node.trace().link(callId, otherCallId));
    }

    private void trace(Runnable entry) {
        CompletableFuture.runAsync(entry, node.scheduler())
                .completeOnTimeout(null, 200, TimeUnit.MILLISECONDS)
                .join();
    }

    private Lane lane(InetSocketAddress container) {
        return new Lane(
                Lane.Kind.APPLICATION_SERVER,
                name,
                Addresses.hostPort(container).toString());
    }

    private Applications applications() {
        return node.peers().applications();
    }
}

package waypost.proxy;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.net.Addresses;
import waypost.net.Locator;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.net.Transport;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipText;
import waypost.sip.Uri;
import waypost.trace.Lane;
import waypost.trace.Trace;

/** The roles that run here, and the hand-over between them. Use it on the SIP thread. */
public final class Node {
    private static final List<RoleName> DEFAULT_ENTRY =
            List.of(RoleName.ICSCF, RoleName.SCSCF, RoleName.PRESENCE, RoleName.PCSCF, RoleName.SMS, RoleName.MMTEL);
    private static final int DEFAULT_MAX_FORWARDS = 70;

    private final String domain;
    private final NodeAddress address;
    private final Peers peers;
    private final Locator locator;
    private final Scheduler scheduler;
    private final Trace trace;
    private final Wire wire;
    private final Origin localOrigin;
    private final Failover failover;
    private final NodeRoute route = new NodeRoute(this);
    private final Duration ringTimeout;
    private final Map<RoleName, Role> roles = new EnumMap<>(RoleName.class);
    private final Map<RoleName, Object> provided = new EnumMap<>(RoleName.class);
    private final Map<RoleName, Lane> lanes = new EnumMap<>(RoleName.class);
    private final Map<RoleName, Uri> uris = new EnumMap<>(RoleName.class);

    public Node(
            Settings settings,
            NodeAddress address,
            Peers peers,
            Locator locator,
            Scheduler scheduler,
            Trace trace,
            Wire wire) {
        this.domain = settings.get(NodeSettings.DOMAIN);
        this.address = address;
        this.peers = peers;
        this.locator = peers.applications().ahead(locator);
        this.scheduler = scheduler;
        this.trace = trace;
        this.wire = wire;
        localOrigin = new Origin(Origin.Kind.NETWORK, domain, null);
        failover = new Failover(settings.get(NodeSettings.FAILOVER_TIMEOUT));
        ringTimeout = settings.get(NodeSettings.RING_TIMEOUT);
        String place = new HostPort(address.host(), address.portFor(Transport.UDP)).toString();
        for (RoleName role : RoleName.values()) {
            lanes.put(role, new Lane(Lane.Kind.ROLE, role.title(), place));
            uris.put(role, address.uri(role));
        }
    }

    public void install(RoleName name, Role role) {
        roles.put(name, role);
    }

    /** Runs a role as its servlet in {@code sip.xml}, which is installed once the container has started it. */
    public void provide(RoleName name, Object rules) {
        provided.put(name, rules);
    }

    /** The rules of each role that is a servlet. */
    public Map<RoleName, Object> provided() {
        return Collections.unmodifiableMap(provided);
    }

    public boolean runs(RoleName name) {
        return roles.containsKey(name) || provided.containsKey(name);
    }

    public String domain() {
        return domain;
    }

    public NodeAddress address() {
        return address;
    }

    /** A role's loose-routing URI on this node, for Route, Record-Route, Path and Service-Route. */
    public Uri uri(RoleName role) {
        return Objects.requireNonNull(uris.get(role));
    }

    public boolean isLocal(Uri uri) {
        return address.isLocal(uri);
    }

    public Peers peers() {
        return peers;
    }

    public Locator locator() {
        return locator;
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    public Trace trace() {
        return trace;
    }

    public Wire wire() {
        return wire;
    }

    public Lane lane(RoleName role) {
        return Objects.requireNonNull(lanes.get(role));
    }

    /**
     * Sends a request that a role makes itself, such as a NOTIFY or a BYE.
     *
     * @param outcome gets the final response, which is made up here if none comes
     */
    public void send(RoleName sender, SipRequest request, Consumer<SipResponse> outcome) {
        originate(sender, request, outcome, hop -> sendOwn(hop, hop::forward));
    }

    /** Sends a role's own request down a flow. */
    public void send(RoleName sender, SipRequest request, Destination destination, Consumer<SipResponse> outcome) {
        originate(
                sender,
                request,
                outcome,
                hop -> sendOwn(hop, own -> hop.forward(own, destination, (response, fork) -> hop.respond(response))));
    }

    private void sendOwn(Hop hop, Consumer<SipRequest> downstream) {
        Role sender = roles.get(hop.role());
        if (sender == null) {
            downstream.accept(hop.request());
        } else {
            sender.send(hop, downstream);
        }
    }

    /** Runs {@code routing} on a hop that has no upstream, for a role's own request that needs more than {@link #send}. */
    public void originate(RoleName sender, SipRequest request, Consumer<SipResponse> outcome, Consumer<Hop> routing) {
        Upstream finalOnly = response -> {
            if (response.isFinal()) {
                outcome.accept(response);
            }
        };
        Hop hop = new Hop(this, sender, request, null, localOrigin, finalOnly, wire.outletFor(request));
        hop.guard(() -> routing.accept(hop));
    }

    boolean isLocal(InetSocketAddress target) {
        return address.isLocal(target);
    }

    int portFor(Transport transport) {
        return address.portFor(transport);
    }

    Origin localOrigin() {
        return localOrigin;
    }

    Failover failover() {
        return failover;
    }

    NodeRoute route() {
        return route;
    }

    Duration ringTimeout() {
        return ringTimeout;
    }

    <T> void whenDone(CompletableFuture<T> future, Runnable next) {
        if (future.isDone()) {
            next.run();
        } else {
            var unused = future.whenComplete((value, failure) -> scheduler.execute(next));
        }
    }

    @Nullable
    Role role(RoleName name) {
        return roles.get(name);
    }

    /** The role that the top Route names, or else the Request-URI. */
    @Nullable
    RoleName namedRole(SipRequest request) {
        Uri next = request.nextHop();
        RoleName named = RoleName.of(next);
        boolean isAddressOfRecord = !request.has(HeaderNames.ROUTE) && !isLocal(next);
        return named != null
                        && runs(named)
                        && !isAddressOfRecord
                        && (isLocal(next) || Addresses.literal(next.host()) == null)
                ? named
                : null;
    }

    /** The role for a request that reached this node from inside the network. */
    RoleName localRoleFor(SipRequest request) {
        RoleName named = namedRole(request);
        return named != null ? named : defaultRole();
    }

    RoleName defaultRole() {
        return DEFAULT_ENTRY.stream().filter(this::runs).findFirst().orElse(RoleName.HSS);
    }

    /** Makes a role's hop, taking off the Route entry that brought the request there (RFC 3261 16.4). */
    Hop open(RoleName role, SipRequest request, Origin origin, Outlet outlet, Upstream upstream) {
        NameAddress top = request.address(HeaderNames.ROUTE);
        SipRequest popped = request;
        Uri entry = null;
        if (top != null && brings(top.uri(), role, origin)) {
            SipRequest unfolded = route.unfoldRoute(request, top.uri());
            entry = unfolded.nextHop();
            popped = unfolded.pop(HeaderNames.ROUTE);
        }
        String given = request.header(HeaderNames.MAX_FORWARDS);
        long left = (given == null ? DEFAULT_MAX_FORWARDS : SipText.number(given, HeaderNames.MAX_FORWARDS)) - 1;
        SipRequest counted = popped.with(HeaderNames.MAX_FORWARDS, Long.toString(Math.max(0, Math.min(left, 254))));
        Hop hop = new Hop(this, role, counted, entry, origin, upstream, outlet);
        if (left < 0) {
            hop.forbidForwarding();
        }
        return hop;
    }

    private boolean brings(Uri route, RoleName role, Origin origin) {
        RoleName named = RoleName.of(route);
        // A name may be this node's in DNS. A phone could also name a host that it wants relayed to, but the P-CSCF
        // replaces whatever route is left.
        boolean mayBeOurs = isLocal(route)
                || (Addresses.literal(route.host()) == null && !route.params().has("tokenized-by"));
        return mayBeOurs
                && (named == role
                        || (named == null
                                && (isLocal(route)
                                        || origin.flow() != null
                                        || route.host().equalsIgnoreCase(domain))));
    }

    void run(Hop hop) {
        hop.guard(() -> {
            Role role = roles.get(hop.role());
            if (role == null) {
                throw new Refusal(503, "no-sip-role", "This node runs no role that takes SIP.");
            }
            hop.runBy(role);
        });
    }
}
